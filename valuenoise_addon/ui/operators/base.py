"""What every operator shares: its properties, its poll, and errors as reports."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import bpy
from bpy.types import Context, Object

from ...core.errors import ValueNoiseError, readable
from ...core.settings.kinds import Choice
from .. import active
from ..properties import items

Outcome = set[Literal["RUNNING_MODAL", "CANCELLED", "FINISHED", "PASS_THROUGH", "INTERFACE"]]
"""What `execute`, `invoke` and `modal` return."""

KIND = bpy.props.EnumProperty(name="Kind", items=items(Choice(active.KINDS)), options={"HIDDEN"})


class Operator(bpy.types.Operator):
    """Subclasses list their properties in `arguments`, and do their work in `run`."""

    bl_options = {"REGISTER", "UNDO"}
    arguments: ClassVar[dict[str, Any]] = {}
    object_mode: ClassVar[bool] = True
    """Whether it makes changes that only Object Mode's undo can record."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init_subclass__(cls) -> None:
        cls.__annotations__ = dict(cls.arguments)

    @classmethod
    def obstacle(cls, context: Context) -> str:
        """The reason why the operator is greyed out now, or ""."""
        return ""

    @classmethod
    def poll(cls, context: Context) -> bool:
        wrong_mode = cls.object_mode and context.mode != "OBJECT"
        if reason := "Switch to Object Mode" if wrong_mode else cls.obstacle(context):
            cls.poll_message_set(reason)
        return not reason

    def ignored(self, context: Context) -> list[Object]:
        """Selected objects that it would work on if they were active. The user is told of them."""
        return []

    def run(self, context: Context) -> None:
        """Do the work, or raise `ValueNoiseError` before anything has changed."""
        raise NotImplementedError

    def execute(self, context: Context) -> Outcome:
        try:
            ignored = ", ".join(obj.name for obj in self.ignored(context))
            self.run(context)
        except (ValueNoiseError, MemoryError) as error:
            self.report({"ERROR"}, str(readable(error)))
            return {"CANCELLED"}
        if ignored:
            self.report({"WARNING"}, f"Skipped {ignored}: {self.bl_label} takes the active object")
        return {"FINISHED"}

    @property
    def clicked(self) -> bool:
        """Whether it was started from the interface, where long work is queued as a job."""
        return bool(self.options.is_invoke or self.options.is_repeat) and not bpy.app.background

    def given(self, *names: str) -> dict[str, Any]:
        """Those of the named arguments that the caller has set."""
        return {
            name: getattr(self, name) for name in names if self.properties.is_property_set(name)
        }


class OnTerrain(Operator):
    """Works on the active terrain."""

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return "" if active.terrain(context) else "Select a Value Noise terrain"

    def ignored(self, context: Context) -> list[Object]:
        mesh, selected = active.data(context, "terrain"), active.selected(context)
        return [obj for obj in selected if obj.data != mesh and active.is_terrain(obj)]


class OnSelection(Operator):
    """Works on each selected object that it can, and names the others."""

    @classmethod
    def obstacle(cls, context: Context) -> str:
        return "" if active.selected(context) else "Select an object"

    def each(self, context: Context, *actions: Callable[[Object], object]) -> list[Object]:
        """Try every action on every selected object. Returns the objects on which any worked."""
        done, skipped = [], []
        for obj in active.selected(context):
            for action in actions:
                try:
                    action(obj)
                except ValueNoiseError as error:
                    skipped.append(f"{obj.name}: {error}")
                else:
                    done.append(obj)
        message = "Skipped " + "; ".join(dict.fromkeys(skipped))
        if not done:
            raise ValueNoiseError(message)
        if skipped:
            self.report({"WARNING"}, message)
        return done


def once_per_data(action: Callable[[Object], None]) -> Callable[[Object], None]:
    """Wrap an action so that it skips linked duplicates, whose shared data it has changed."""
    done = set()

    def once(obj: Object) -> None:
        if obj.data not in done:
            action(obj)
            done.add(obj.data)

    return once
