"""Blender properties, derived from the core's declarations."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from bpy import props
from bpy.types import Context

from ..blender import colors, compat, stored
from ..core.errors import ValueNoiseError
from ..core.noise import Noise
from ..core.noise.lattice import OptionalTable
from ..core.noise.layers import AMPLITUDE, MOST_LAYERS, WAVELENGTH, LayerList
from ..core.noise.noise import listed_layers
from ..core.settings import Setting, Settings, declared, leaves, title
from ..core.settings.kinds import RGB, Choice, Color, Flag, Number, PerAxis, Several, Whole

Update = Callable[[stored.Properties, Context], None]


def items(choice: Choice) -> list[tuple[str, str, str]]:
    """A choice as the items of an enum."""
    return [(name.upper(), title(name), "") for name in choice.names]


def _range(kind: Number | Whole) -> dict[str, Any]:
    """A property's limits. Most are soft: Blender would clamp silently, where the core refuses."""
    if kind.soft is None and isinstance(kind, Number):
        return {"min": kind.low, "max": kind.high, "subtype": "FACTOR"}
    low, high = kind.soft or (kind.low, kind.high)
    return {"soft_min": low, "soft_max": high}


def color_options() -> dict[str, Any]:
    """A colour is stored in Rec. 709, but shown and picked in the file's working space."""

    def shown(owner: object, value: RGB, is_set: bool) -> Sequence[float]:
        return value if stored.is_quiet() else colors.to_working(value).tolist()

    def picked(owner: object, value: RGB, old: RGB, is_set: bool) -> Sequence[float]:
        return value if stored.is_quiet() else colors.from_working(value).clip(0, 1).tolist()

    both = {"get_transform": shown, "set_transform": picked} if compat.HAS_WORKING_SPACE else {}
    return {"subtype": "COLOR", "min": 0, "max": 1, **both}


def derive(
    item: Setting, update: Update | None = None, options: Iterable[str] = ()
) -> dict[str, Any]:
    """The properties, by name, that hold one setting."""
    shared: dict[str, Any] = {"options": set(options), **({"update": update} if update else {})}
    own: dict[str, Any] = {**shared, "name": item.label, "description": item.help}
    hidden: dict[str, Any] = {**own, "options": {*options, "HIDDEN"}}
    kind, default, extra = item.kind, item.default, {}
    match kind:
        case Number():
            unit: Any = "LENGTH" if kind.length else "NONE"
            made = props.FloatProperty(
                default=default, unit=unit, precision=3, **own, **_range(kind)
            )
        case Whole():
            made = props.IntProperty(default=default, **own, **_range(kind))
        case Flag():
            made = props.BoolProperty(default=default, **own)
        case Choice():
            made = props.EnumProperty(items=items(kind), default=default.upper(), **own)
        case Several():
            own["options"] = {*options, "ENUM_FLAG"}
            made = props.EnumProperty(items=items(kind.choice), default=set(), **own)
        case Color():
            made = props.FloatVectorProperty(default=default, **color_options(), **own)
        case PerAxis():
            limits = _range(kind.number)
            made = props.FloatVectorProperty(default=default[:3], subtype="XYZ", **own, **limits)
            extra[f"{item.name}_w"] = props.FloatProperty(default=default[3], **hidden)
        case LayerList():
            made = props.IntProperty(default=default, soft_min=1, soft_max=MOST_LAYERS, **own)
            extra = _layer_list(shared)
        case OptionalTable():
            made = props.StringProperty(**hidden)
        case _:
            raise TypeError(f"no property holds {kind}")
    return {item.name: made, **extra}


def _layer_list(shared: dict[str, Any]) -> dict[str, Any]:
    """Arrays of which `layers` entries are used. A collection would not work in a redo panel."""

    def switched(owner: stored.Properties, context: Context) -> None:
        if owner.custom_layers and not stored.is_quiet():
            _list_current_layers(owner)
        if "update" in shared:
            shared["update"](owner, context)

    def column(name: str, help: str, kind: Number, first: float) -> Any:
        default = [first / 2**n for n in range(MOST_LAYERS)]
        options = {"name": name, "description": help, **shared, **_range(kind)}
        return props.FloatVectorProperty(size=MOST_LAYERS, default=default, precision=4, **options)

    return {
        "custom_layers": props.BoolProperty(
            name="Custom Layers",
            description="Set each layer's wavelength and amplitude",
            options=shared["options"],
            update=switched,
        ),
        "wavelengths": column("Wavelength", "Set the size of this layer's cells", WAVELENGTH, 0.25),
        "amplitudes": column("Amplitude", "Set this layer's weight in the sum", AMPLITUDE, 1),
    }


def _list_current_layers(owner: stored.Properties) -> None:
    try:
        noise = Noise("fractal", 0, owner.frequency, MOST_LAYERS, owner.lacunarity, owner.gain)
    except ValueNoiseError:
        return  # there are no current layers to start from, so the list stays as it was
    with stored.quietly():
        stored.write_layers(owner, listed_layers(noise))


def chosen(cls: type[Settings], *names: str) -> dict[str, Any]:
    """Operator properties for some of a class's settings."""
    return {name: derive(declared(cls)[name], options={"SKIP_SAVE"})[name] for name in names}


def flat(usual: Settings, without: Iterable[str] = ()) -> dict[str, Any]:
    """Operator properties for all the settings, nested ones too, that default to `usual`'s."""
    made: dict[str, Any] = {}
    for path, item in leaves(type(usual)):
        if item.name not in (*without, "lattice"):
            owner = getattr(usual, path[0]) if path else usual
            made |= derive(item.with_default(getattr(owner, item.name)), options={"SKIP_SAVE"})
    return {name: prop for name, prop in made.items() if not name.endswith("_w")}


def view_property(options: Iterable[str] = ()) -> Any:
    """The choice of a kind of viewpoint."""
    views = [
        ("VISTA", "Vista", "Look over the land from above the trees"),
        ("GROUND", "Ground", "Stand at eye level, with a foreground"),
    ]
    flags: Any = set(options)
    return props.EnumProperty(name="View", items=views, options=flags)
