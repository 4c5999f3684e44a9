"""Adding a camera move."""

from bpy import props
from bpy.types import Context, Event

from ...blender import stored
from ...blender.guards import present
from ...blender.scenery import filming
from ...core.errors import refusal
from ...core.scenery.flights.settings import Flight
from .. import active, draw, live
from ..properties import flat
from .base import Outcome
from .scenery import ForCamera, then_look


class VALUENOISE_OT_add_flight(ForCamera):
    """Key a camera move that is found from the land, and dress the land along it"""

    bl_idname = "valuenoise.add_flight"
    bl_label = "Add Flight"
    arguments = {
        **flat(Flight()),
        "path": props.StringProperty(
            name="Path",
            description="Name a curve or a trail to walk along, or none to find a way",
            options={"SKIP_SAVE"},
        ),
    }

    def invoke(self, context: Context, event: Event) -> Outcome:
        curves = (obj for obj in active.selected(context) if obj.type == "CURVE")
        if not self.given("path", "kind") and (curve := next(curves, None)):
            self.properties.kind, self.properties.path = "WALK", curve.name
        return present(context.window_manager).invoke_props_dialog(self)

    def draw(self, context: Context) -> None:
        layout = draw.form(self.layout)
        draw.settings(layout, self, Flight)
        if self.kind == "WALK":
            layout.prop_search(self, "path", active.scene(context), "objects")

    def run(self, context: Context) -> None:
        live.finish_all()
        obj, scene = present(active.nearest_terrain(context)), active.scene(context)
        flight, path = stored.read(Flight, self), scene.objects.get(self.path)
        if self.path and not self.given("kind"):
            flight = flight.replace(kind="walk")
        if flight.kind == "walk" and self.path and not path:
            raise refusal("path", self.path, "the scene has no such curve")
        steps = filming.add_flight(obj, scene, flight, path if flight.kind == "walk" else None)
        self.work(obj, then_look(steps, active.viewport(context) if self.clicked else None))
