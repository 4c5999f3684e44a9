"""Draws settings, in panels and redo panels alike. Those that have no effect are hidden."""

import textwrap
from collections.abc import Hashable, Iterable
from types import SimpleNamespace
from typing import Any, cast

from bpy.types import ID, Context, Operator, UILayout

from ..blender import parts, rebuild, stored
from ..blender.guards import present
from ..blender.rebuild import State
from ..blender.stored import Owner
from ..core import Noise
from ..core.noise.layers import MOST_LAYERS
from ..core.settings import Settings, declared
from ..core.settings.kinds import Choice
from . import active, jobs

_PLACEMENT = ("offset", "stretch", "period")
_LETTER_WIDTH = 7.4  # The mean width of a letter in pixels, at a Resolution Scale of 1.
_MARGIN_LETTERS, _FEWEST_LETTERS = 8, 12  # The sidebar's margins and the shortest line.


def form(layout: UILayout | None) -> UILayout:
    """A column with labels on the left, as in Blender's own panels."""
    column = present(layout).column()
    column.use_property_split, column.use_property_decorate = True, False
    return column


def button(
    layout: UILayout,
    operator: str,
    text: str | None = None,
    icon: str = "NONE",
    **arguments: object,
) -> stored.Properties:
    """A button for one of this add-on's operators, with its arguments. Returns its properties."""
    looks: dict[str, Any] = {"icon": icon} if text is None else {"icon": icon, "text": text}
    given = cast(stored.Properties, layout.operator(f"valuenoise.{operator}", **looks))
    for name, value in arguments.items():
        setattr(given, name, value)
    return given


def section(layout: UILayout | None, key: str, label: str) -> UILayout | None:
    """A sub-panel that starts closed. Returns its body, or None while it is closed."""
    outer = present(layout).column()
    outer.use_property_split = False
    header, body = outer.panel(f"valuenoise_{key}", default_closed=True)
    present(header).label(text=label)
    return body and form(body)


def settings(
    layout: UILayout, owner: Owner, cls: type[Settings], names: Iterable[str] = ()
) -> None:
    """The named settings, or else all of them."""
    known = {name: item for name, item in declared(cls).items() if hasattr(owner, name)}
    view = SimpleNamespace(**{name: getattr(owner, name) for name in known})
    for name, item in known.items():
        if isinstance(item.kind, Choice):
            setattr(view, name, getattr(owner, name).lower())
    if getattr(owner, "custom_layers", False):
        view.layers = ()
    for name in names or known:
        if name in known and (
            known[name].applies(view) or (name == "layers" and view.layers == ())
        ):
            layout.prop(owner, name)


def seed(layout: UILayout, owner: Owner, kind: str) -> None:
    """The seed, with a button that draws a new one."""
    row = layout.row(align=True)
    row.prop(owner, "seed")
    button(row, "new_seed", "", "FILE_REFRESH", kind=kind.upper())


def noise(layout: UILayout | None, owner: Owner, key: str, shown: Iterable[str] = ()) -> None:
    """A sub-panel with all of a noise's settings but those `shown` elsewhere."""
    if body := section(layout, f"{key}_noise", "Noise"):
        noise_settings(body, owner, shown)


def noise_settings(layout: UILayout, owner: Owner, shown: Iterable[str] = ()) -> None:
    """All of a noise's settings but those `shown` elsewhere."""
    first = ("pattern", "frequency", "layers", "lacunarity", "gain")
    rest = [name for name in declared(Noise) if name not in (*first, "lattice", *_PLACEMENT)]
    for names in (first, rest):
        settings(layout, owner, Noise, [name for name in names if name not in shown])
    layout.prop(owner, "custom_layers")
    if getattr(owner, "custom_layers", False):
        rows = range(min(getattr(owner, "layers", 0), MOST_LAYERS))
        columns = ("wavelengths", "amplitudes")
        layer_table(layout, [[(owner, name, row) for name in columns] for row in rows])
    settings(layout, owner, Noise, _PLACEMENT)


def with_noise(operator: Operator, cls: type[Settings]) -> None:
    """A redo panel: an operator's own settings, its seed, and the rest of its noise."""
    layout = form(operator.layout)
    settings(layout, operator, cls)
    layout.prop(operator, "seed")
    noise(operator.layout, operator, cls.__name__, shown=["seed"])


def layer_table(layout: UILayout, rows: Iterable[Iterable[tuple[object, str, int]]]) -> None:
    """Wavelengths beside amplitudes. Each cell is an owner, a property and an index."""
    table = layout.column(align=True)
    table.use_property_split = False
    heading = table.row(align=True)
    heading.label(text="Wavelength")
    heading.label(text="Amplitude")
    for cells in rows:
        row = table.row(align=True)
        for owner, name, index in cells:
            row.prop(owner, name, index=index, text="")


def sentence(message: str) -> str:
    """An error or a warning, with a capital first letter."""
    return message[0].upper() + message[1:]


def paragraph(layout: UILayout, context: Context, text: str) -> None:
    """Text that wraps to the sidebar's width."""
    letter_width = _LETTER_WIDTH * present(context.preferences).system.ui_scale
    letters = int(present(context.region).width / letter_width) - _MARGIN_LETTERS
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in textwrap.wrap(text, max(letters, _FEWEST_LETTERS)):
        column.label(text=line, translate=False)


def progress(layout: UILayout, key: Hashable) -> None:
    """A progress bar, while the job with this key runs."""
    job = jobs.running(key)
    if job and job.progress != jobs.RESTING:
        layout.progress(factor=job.progress, text="Esc to stop")


def status(layout: UILayout, context: Context, data: ID, kind: str) -> None:
    """A build's progress, or why the last change was refused and buttons to resolve that.

    It goes below the settings: above them it would move a slider from under the mouse.
    """
    progress(layout, data.session_uid)
    kept, target = stored.properties(data), kind.upper()
    if error := kept.error:
        box = layout.box()
        box.alert = True
        paragraph(box, context, sentence(error))
        box.alert = False
        waiting = rebuild.state(data) is State.WAITING
        if waiting and kind == "terrain":
            button(box, "erode")
        button(box, "revert", kind=target)
        text = "Discard Edits" if waiting else "Try Again"
        button(box, "rebuild", text, kind=target, discard_edits=waiting)
    for owner in active.owners(context, data):
        for entry in parts.records(owner):
            if entry.notice:
                _notice(layout.box(), context, entry, target)


def _notice(box: UILayout, context: Context, entry: stored.Properties, target: str) -> None:
    """A notice about a part, with the button that renews the part or hides the notice."""
    paragraph(box, context, entry.notice)
    if entry.offer == parts.REBUILD:
        button(box, "rebuild", kind=target)
    elif entry.offer:
        button(box, "renew_part", entry.offer, part=entry.name)
    else:
        button(box, "dismiss", kind=target, notice=entry.name)


def recipe_buttons(layout: UILayout, kind: str) -> None:
    """The Save Recipe and Load Recipe buttons."""
    row = layout.row(align=True)
    button(row, "save_recipe", kind=kind.upper())
    row.operator("valuenoise.load_recipe")
