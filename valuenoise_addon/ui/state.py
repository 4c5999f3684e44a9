"""Where settings are kept: on meshes, images, materials and nodes, and for the sidebar itself."""

import functools
from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

import bpy
from bpy import props
from bpy.types import ID, Context, Mesh, Node, Object

from ..blender import parts, stored
from ..blender.guards import present
from ..blender.nodes.noise import restructure, structure_of
from ..blender.rebuild import State
from ..blender.terrain import guide_objects
from ..blender.terrain import mesh as terrain
from ..core import Guide, Material, Noise, Picture, Terrain
from ..core.noise.layers import MOST_LAYERS
from ..core.settings import Group, Setting, Settings, declared
from ..core.settings.kinds import Choice, Number, Palette, Ramp
from . import active, live, presets, view
from .properties import color_options, derive, items, view_property

Getter = Callable[[stored.Properties], float]
Setter = Callable[[stored.Properties, float], None]

_classes: list[Any] = []
_attached: list[tuple[Any, str]] = []


def _changed(owner: stored.Properties, context: Context) -> None:
    if not stored.is_quiet() and owner.id_data and stored.state(owner.id_data):
        live.changed(owner.id_data)


def _register_group(name: str, annotations: dict[str, Any]) -> Any:
    cls: Any = type(
        f"VALUENOISE_PG_{name}", (bpy.types.PropertyGroup,), {"__annotations__": annotations}
    )
    bpy.utils.register_class(cls)
    _classes.append(cls)
    return cls


@functools.cache
def _stop() -> Any:
    shared: dict[str, Any] = {"update": _changed, "options": set()}
    position = props.FloatProperty(name="Position", subtype="FACTOR", min=0, max=1, **shared)
    color = props.FloatVectorProperty(name="Color", **color_options(), **shared)
    return _register_group("stop", {"position": position, "color": color})


@functools.cache
def _group(cls: type[Settings]) -> Any:
    annotations: dict[str, Any] = {}
    for name, item in declared(cls).items():
        if item.kind.is_data:
            continue  # guides are objects, and a heightmap has its own storage
        if isinstance(item.kind, Group):
            inner: Any = item.kind.of
            annotations[name] = props.PointerProperty(type=_group(inner))
        elif isinstance(item.kind, Palette | Ramp):
            annotations[name] = props.CollectionProperty(type=_stop())
        else:
            annotations |= derive(item, _changed)
    if cls in (Terrain, Picture, Material):
        hidden: dict[str, Any] = {"options": {"HIDDEN"}}
        annotations |= {
            "format": props.IntProperty(
                description="0 where Value Noise didn't make this", **hidden
            ),
            "built": props.StringProperty(description="The recipe of the last build", **hidden),
            "error": props.StringProperty(description="Why the last change was refused", **hidden),
            "edited": props.BoolProperty(
                description="The refusal protects the user's edits", **hidden
            ),
            "notice": props.StringProperty(
                description="Which part is out of date, and why", **hidden
            ),
            "state": props.EnumProperty(
                items=[(state.name, state.name.title(), state.value) for state in State],
                get=lambda kept: list(State).index(live.state(kept.id_data)),
                **hidden,
            ),
        }
    if cls is Terrain:
        for name in ("checksum", "color_checksum", "masks"):
            annotations[name] = props.StringProperty(options={"HIDDEN"})
        for name in ("previewing", "guides_set_aside"):
            annotations[name] = props.BoolProperty(options={"HIDDEN"})
        annotations["guides_resized"] = props.FloatProperty(default=1, options={"HIDDEN"})
        annotations["size_in_proportion"] = _size_in_proportion()
    return _register_group(cls.__name__.lower(), annotations)


def _node_properties() -> dict[str, Any]:
    """Properties that store nothing: they read a node's group, and swap it for another."""

    def access(field: str, names: tuple[str, ...] = ()) -> dict[str, Any]:
        def get(node: Node) -> Any:
            value = getattr(structure_of(node), field, 0)
            return names.index(value) if value in names else value

        def put(node: Node, value: int) -> None:
            if structure := structure_of(node):
                change: dict[str, Any] = {field: names[value] if names else value}
                restructure(node, replace(structure, **change))

        return {"get": get, "set": put, "options": set()}

    def choice(name: str) -> Any:
        item: Any = declared(Noise)[name]
        return props.EnumProperty(
            name=item.label,
            description=item.help,
            items=items(item.kind),
            **access(name, item.kind.names),
        )

    layers = declared(Noise)["layers"].help
    return {
        "pattern": choice("pattern"),
        "fade": choice("fade"),
        "fast": props.BoolProperty(
            name="Fast", description=declared(Noise)["fast"].help, **access("fast")
        ),
        "layers": props.IntProperty(
            name="Layers", description=layers, min=1, max=MOST_LAYERS, **access("count")
        ),
        "custom_layers": props.BoolProperty(
            name="Custom Layers",
            description="Set each layer's wavelength and amplitude",
            **access("listed"),
        ),
    }


def _computed_length(item: Setting, get: Getter, put: Setter) -> Any:
    """A length that is stored elsewhere. It is applied as a factor, so it must stay above 0."""
    kind = item.kind
    assert isinstance(kind, Number)
    limits: dict[str, Any] = {"min": kind.low, "max": kind.high, "options": set()}
    return props.FloatProperty(
        name=item.label, description=item.help, unit="LENGTH", get=get, set=put, **limits
    )


def _size_in_proportion() -> Any:
    """What the panel shows in place of Size. Scripts set `size`, which changes nothing else."""

    def put(kept: stored.Properties, size: float) -> None:
        if isinstance(mesh := kept.id_data, Mesh) and stored.state(mesh):
            terrain.resize(mesh, size)
            live.changed(mesh)
            if viewport := active.viewport(bpy.context):
                view.clip(viewport, size)

    return _computed_length(declared(Terrain)["size"], lambda kept: float(kept.size), put)


def _guide() -> Any:
    """What makes an empty or a curve a guide."""

    def touched(kept: stored.Properties, context: Context) -> None:
        present(kept.id_data).update_tag()

    kind, shared = declared(Guide)["kind"], {"update": touched, "options": set[str]()}
    kinds = [("NONE", "None", "It is not a guide"), *items(cast(Choice, kind.kind))]
    choice: dict[str, Any] = {"name": kind.label, "description": kind.help, **shared}
    order: dict[str, Any] = {"description": "Let the later guide win where two overlap", **shared}
    radius = _computed_length(
        declared(Guide)["radius"],
        lambda kept: guide_objects.radius(cast(Object, kept.id_data)),
        lambda kept, value: guide_objects.set_radius(cast(Object, kept.id_data), value),
    )
    annotations = {
        "kind": props.EnumProperty(items=kinds, **choice),
        "radius": radius,
        **derive(declared(Guide)["bank"], touched),
        "order": props.IntProperty(name="Order", **order),
        "path_radius": props.FloatProperty(default=1, options={"HIDDEN"}),
    }
    return _register_group("guide", annotations)


def _part() -> Any:
    """An owner's record of one part, whose key is the record's name.

    `contents` and `trimmings` hold `fingerprints.contents` and `fingerprints.extras` of the part.
    """
    texts = ("contents", "trimmings", "source", "notice", "offer")
    annotations = {name: props.StringProperty() for name in texts}
    return _register_group(
        "part",
        {**annotations, "format": props.IntProperty(), "data": props.PointerProperty(type=ID)},
    )


def _sidebar() -> Any:
    """The choices beside the Add buttons. They last until Blender closes."""
    return _register_group(
        "sidebar",
        {
            "terrain": props.EnumProperty(
                name="Preset", items=presets.terrain_items, default=presets.FIRST_NUMBER
            ),
            "view": view_property(),
            "in_proportion": props.BoolProperty(
                name="In Proportion",
                description="Scale the height and the guides along with Size",
                default=True,
            ),
            "weather": props.EnumProperty(name="Weather", items=presets.weather_items),
            "material": props.EnumProperty(
                name="Preset", items=presets.material_items, default=presets.FIRST_MATERIAL
            ),
            **derive(declared(Material)["form"]),
            **derive(declared(Noise)["pattern"]),
            "image": props.StringProperty(name="Image", description="Choose the image to edit"),
            "exported": props.StringProperty(
                description="The numbers of the last export", options={"HIDDEN"}
            ),
        },
    )


def register() -> None:
    """Give Blender's types their `valuenoise` properties."""
    types = bpy.types
    groups = {
        types.Mesh: _group(Terrain),
        types.Image: _group(Picture),
        types.Material: _group(Material),
        types.WindowManager: _sidebar(),
    }
    for owner, group in groups.items():
        _attach(owner, "valuenoise", props.PointerProperty(type=group))
    _attach(Object, guide_objects.SETTINGS, props.PointerProperty(type=_guide()))
    _attach(ID, parts.RECORDS, props.CollectionProperty(type=_part(), options={"HIDDEN"}))
    for name, prop in _node_properties().items():
        _attach(types.Node, f"valuenoise_{name}", prop)


def _attach(owner: type, name: str, prop: object) -> None:
    setattr(owner, name, prop)
    _attached.append((owner, name))


def unregister() -> None:
    """Remove them. What files have stored stays."""
    while _attached:
        delattr(*_attached.pop())
    while _classes:
        cls = _classes.pop()
        bpy.utils.unregister_class(cls)
        cls.__annotations__.clear()  # bpy 4.2 keeps the class; its callbacks would crash the exit
    _group.cache_clear()
    _stop.cache_clear()
