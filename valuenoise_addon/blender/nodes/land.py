"""The shader group that covers land. Triples weigh a swatch's two slopes and its tone."""

import numpy as np

from ...core.arrays import Field
from ...core.settings import declared, title
from ...core.settings.kinds import Color, Number
from ...core.terrain import Surface, Terrain
from ...core.terrain.cover.inputs import (
    DEPOSITS,
    MASKS,
    PAINTED,
    Named,
    Style,
    SurfacePoint,
    SwatchValues,
    painted,
)
from ...core.terrain.cover.layers import LAYERS, colored, cover, layered, palette
from ...core.terrain.cover.seasons import season_of
from ...core.terrain.cover.surface import repeats, style_of
from ...core.terrain.cover.swatches import WIDEST, seed_shift
from .brush import COLORS, VECTORS, added, clamped, dot, scaled
from .builder import Graph, Socket
from .groups import shared
from .noise import declare
from .swatches import swatches

KEY = "surface"
PAINT = "Paint"
"""The colour attribute that the artist paints: red rock, green grass, blue snow and yellow sand."""

BOUNCE, SANDY, GUIDED = "Bounce Color", "Show Sand", "Show Ash and Beds"
TEXTURED = {"ground": "Grass", "rock": "Rock", "snow": "Snow", "sand": "Sand"}
"""The layers that can take the artist's own texture, and what the group calls them."""

_SURFACE = {
    name: item for name, item in declared(Surface).items() if isinstance(item.kind, Number | Color)
}
_SEASONAL = ("dryness", "freshness", "snowfall", "old_snow")

_SMOOTHING_LIMIT = 0.22
"""How far the smooth normal's z may exceed the face's. Less makes the mesh's faces visible."""

_MATT = 0.85
"""Ground of this roughness has no sheen."""

_EDGE = 0.008
"""Half the width of the edge between two layers, in scores."""


def land_inputs(
    terrain: Terrain, wider: float = 1, taller: float = 1, floor: float = 0
) -> dict[str, Field]:
    """What each input of the land's group holds for a terrain, which may have been transformed."""
    return {
        **{title(name): getattr(terrain.surface, name) for name in _SURFACE},
        "Size": terrain.size * wider,
        "Height": terrain.height * taller,
        "Floor": floor,
        "Sea Level": terrain.sea_level,
        "Painted Rivers": style_of(terrain).painted_rivers,
        "Rocky Shore": style_of(terrain).rocky_shore,
        "Repeats": repeats(terrain),
        "Shift": (*seed_shift(terrain.noise.seed), 0),
        **{title(name): getattr(season_of(terrain), name) for name in _SEASONAL},
    }


@shared(KEY, "Value Noise Surface", revision=2)
def land_group(graph: Graph) -> None:
    """The group that covers a terrain, from its shape and the masks on its mesh."""
    given = {name: _setting(graph, name) for name in _SURFACE if name != "sand_color"}
    size, height = graph.input("Size", "Float", 10.0), graph.input("Height", "Float", 2.0)
    floor = graph.input("Floor", "Float")
    given["sea_level"] = graph.input("Sea Level", "Float")
    given["painted_rivers"] = graph.input("Painted Rivers", "Float", 1.0)
    rate, shift = graph.input("Repeats", "Float", 1.0) / size, graph.input("Shift", "Vector")
    textures, shares = {}, {}
    for layer, name in TEXTURED.items():
        textures[layer] = graph.input(f"{name} Texture", "Color", (0.5, 0.5, 0.5))
        shares[layer] = graph.input(f"{name} Texture Mix", "Float", 0.0, min_value=0, max_value=1)
    given["sand_color"] = _setting(graph, "sand_color")  # after the inputs that saved files have
    given["sandy"] = graph.input(SANDY, "Float", 0.0, min_value=0, max_value=1)
    given["rocky_shore"] = graph.input("Rocky Shore", "Float", 0.0, min_value=0, max_value=1)
    guided = graph.input(GUIDED, "Float", 0.0, min_value=0, max_value=1)
    crop = {
        "crop_color": graph.input("Crop Color", "Color", (0.5, 0.5, 0.5)),
        "crop": graph.input("Crop Mix", "Float", 0.0, min_value=0, max_value=1),
    }
    for name in _SEASONAL:
        given[name] = graph.input(title(name), "Float", 0.0, min_value=0, max_value=1)
    style, apart = Style.of({**given, "relief": height * rate * WIDEST}), COLORS.apart

    shape = dict(
        apart(_shape, rate=rate, shift=shift, floor=floor, height=height, sandy=style.sandy)
    )
    shape |= {name: shape[name] * guided for name in DEPOSITS}
    seen = {name: shape.pop(name) for name in ("place", "normal", "up", "distance")}
    site, read = SurfacePoint(**shape), apart(swatches, **seen)
    grain = SwatchValues(
        **apart(_grain, read, normal=seen["normal"]), **crop, edge=_EDGE, bedding=0.55
    )
    opacities = cover(COLORS, site, grain, style)
    colors = apart(palette, COLORS, opacities, site, grain, style)
    relief = apart(_relief, read, opacities, shares, style, normal=seen["normal"])
    finish = apart(_finish, opacities, colors, textures, shares, style, shade=relief["shade"])

    graph.output("Base Color", "Color", finish["color"])
    graph.output("Roughness", "Float", finish["roughness"])
    graph.output("Specular IOR Level", "Float", finish["specular"])
    graph.output("Normal", "Vector", relief["normal"])
    graph.output(BOUNCE, "Color", apart(_bounce, site, style)["color"])
    for name in ("scree", "rock", "snow", "sand"):
        graph.output(title(name), "Float", opacities[name])


def _setting(graph: Graph, name: str) -> Socket:
    item = _SURFACE[name]
    if isinstance(item.kind, Color):
        return graph.input(title(name), "Color", item.default)
    return declare(graph, item)


def _transformed(graph: Graph, vector: Field, kind: str, source: str, target: str) -> Socket:
    """A point or a normal in another space."""
    spaces = {"vector_type": kind, "convert_from": source, "convert_to": target}
    return graph.add("VectorTransform", vector, named=None, **spaces)[0]


def _shape(rate: Socket, shift: Socket, floor: Socket, height: Socket, sandy: Socket) -> Named:
    """The fields of a `SurfacePoint`, and what `swatches` takes: all in the object's own space."""
    graph = rate.graph

    def mask(name: str) -> Socket:
        return graph.add("Attribute", attribute_name=name)["Fac"]

    own = graph.add("TexCoord")
    point, normal, curvature = own["Object"], own["Normal"], mask("curvature")
    camera = _transformed(graph, (0, 0, 0), "POINT", "CAMERA", "OBJECT")
    face = _transformed(graph, graph.add("NewGeometry")["True Normal"], "NORMAL", "WORLD", "OBJECT")
    _, north, up = graph.axes(normal)
    # Smooth shading alone would drape grass over a cliff's rim.
    up = np.minimum(up, graph.axes(face)[2] + _SMOOTHING_LIMIT)
    red, green, blue = graph.axes(graph.add("Attribute", attribute_name=PAINT)["Color"])
    return {
        "place": graph.mad(point, rate, shift),
        "normal": normal,
        "up": up,
        "distance": graph.add("VectorMath", point, camera, operation="DISTANCE")["Value"] * rate,
        "height": (graph.axes(point)[2] - floor) / height,
        "slope": np.sqrt(1 - up * up),
        "north": north,
        "convex": graph.mad(curvature > 0, -0.5, curvature),  # a mesh with no such mask reads 0
        **{name: mask(name) for name in MASKS if name not in PAINTED},
        **painted(red, green, blue, sandy),
    }


def _grain(read: Named, normal: Socket) -> Named:
    """The fields of a `SwatchValues`."""
    graph = normal.graph
    uphill = graph.mad(normal, dot(normal, (0, 0, -1)), (0, 0, 1))
    rise = graph.vector(dot(uphill, read["across"]), dot(uphill, read["along"]), 0)
    crags = graph.mad(read["crags"], (0.45, 0.45, 0.6), read["buttresses"])
    return {
        **dict(zip(("smooth", "broad", "ragged"), graph.axes(read["patches"]), strict=True)),
        "crag": graph.axes(crags + read["cracks"])[2],
        "ledge": dot(crags, rise),
        "stones": graph.axes(read["stones"])[2],
        "turf": graph.axes(read["turf"])[2],
    }


def _relief(read: Named, opacities: Named, shares: Named, style: Style, normal: Socket) -> Named:
    """The normal and the shade from the slopes and tones of all the layers."""
    graph, mad = normal.graph, normal.graph.mad
    turf, clumps, stones = read["turf"], read["clumps_seen"], read["stones"]
    # Ground that is redder than it is green is sand and grit, and not grass.
    red, green, _ = graph.axes(style.colors["ground"])
    grassy = COLORS.ramp(green / red, 0.7, 0.9)
    grit = mad(stones, (0.3, 0.3, 0.4), turf * 0.4)
    shingle = mad(stones + clumps, (0.25, 0.25, 0.3), grit)
    layers = {
        "ground": mad(clumps, (0.5, 0.5, 0.4), VECTORS.mix(grit, turf * 1.25, grassy)),
        "forest": mad(clumps, (1.6, 1.6, 1), turf),
        "scree": read["boulders_seen"] + stones,
        "rock": mad(
            turf, (0.5, 0.5, 0.4), read["buttresses_seen"] + read["crags_seen"] + read["cracks"]
        ),
        "gravel": VECTORS.mix(shingle, grit * (0.45, 0.45, 0.7), opacities["trodden"]),
        "sand": scaled(_sand_relief(read, opacities["wet_sand"], normal), style.sandy),
        "river": (0, 0, 0),
        "snow": (clumps + turf) * (0.25, 0.25, 0.015),
    }
    for layer in TEXTURED:  # the artist's texture brings a grain of its own
        layers[layer] = scaled(layers[layer], mad(shares[layer], -0.7, 1))
    across, along, tone = graph.axes(layered(VECTORS, opacities, layers))
    depth = style.detail * (style.mottle + 0.67)
    tilt = scaled(read["across"], across * depth) + scaled(read["along"], along * depth)
    leaning = scaled(normal, 1 - dot(normal, tilt)) + tilt
    return {
        "normal": _transformed(graph, leaning, "NORMAL", "OBJECT", "WORLD"),
        "shade": graph.math("MAXIMUM", mad(tone, style.mottle * 2, 1), 0.15),
    }


def _sand_relief(read: Named, wet: Socket, normal: Socket) -> Socket:
    """Ripples lie where the sand is dry and gentle. Waves and avalanches smooth the rest."""
    graph = normal.graph
    rippled = COLORS.ramp(graph.axes(normal)[2], 0.88, 0.95) * (1 - wet)
    grain = graph.mad(read["clumps_seen"], (0.04, 0.04, 0.03), read["turf"] * (0.07, 0.07, 0.06))
    return added(grain, read["ripples"], rippled)


def _finish(
    opacities: Named, colors: Named, textures: Named, shares: Named, style: Style, shade: Socket
) -> Named:
    """The colour with the artist's textures in it, and the shine of water and wet ground."""
    own = {layer: COLORS.mix(colors[layer], textures[layer], shares[layer]) for layer in TEXTURED}
    layers = {layer: own.get(layer) or colors[layer] for layer in ("ground", *LAYERS)}
    water = clamped("SUBTRACT", opacities["river"], opacities["snow"])
    damp = opacities["damp"]
    glossy = (
        (opacities["wet_sand"] * opacities["wet_sand"], -0.7),
        (water, -0.8),
        (damp * damp, -0.6),
    )
    roughness = style.roughness * COLORS.weigh(1, *glossy)
    return {
        "color": scaled(colored(COLORS, opacities, layers), shade),
        "roughness": roughness,
        # Rough ground gets no specular. At exactly 0, Cycles skips that lobe.
        "specular": COLORS.ramp(roughness, _MATT, -_MATT),
    }


def _bounce(site: SurfacePoint, style: Style) -> Named:
    """An approximate colour that reads no image, which is cheaper for indirect light."""
    mix, ramp, colors = COLORS.mix, COLORS.ramp, style.colors
    ground, rock = (
        (colors[first] + colors[second]) * 0.45
        for first, second in (("ground", "growth"), ("rock", "band"))
    )
    ground = mix(ground, colors["sand"], np.maximum(site.sand, site.painted_sand) * style.sandy)
    bare = mix(ground, rock, ramp(site.slope + style.cliffs * 0.9, 1, 1.2))
    cold = COLORS.weigh(np.minimum(site.height, 1) - style.snow_line, (site.slope, -0.2))
    cold = COLORS.weigh(cold, (style.snow_line + 0.3, style.snowfall))
    return {"color": mix(bare, colors["snow"], ramp(cold, -0.15, 0.2))}
