"""A curve of 1D noise: a skyline or a coastline, with the layers and lattice that make it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from ..arrays import Array
from ..errors import ValueNoiseError
from ..files.atomic import AtomicFiles
from ..noise import Noise
from ..noise.layers import NoiseLayer
from ..noise.noise import layers_of
from ..noise.patterns import PATTERNS
from ..noise.points import add_layer
from ..settings import Settings, group, setting
from ..settings.kinds import Flag, Number, Whole

_LAYER_GAP = 0.06
"""The space between two drawn layers, as a share of Height."""
_MOST_MARKS = 130


@dataclass(frozen=True)
class Profile(Settings):
    """One unit of noise, drawn in the x-y plane."""

    size: float = setting(
        10,
        Number(1e-3, 1e7, soft=(1, 100), length=True),
        "Set the width, or the diameter if closed",
    )
    height: float = setting(
        4, Number(0, 1e6, soft=(0, 20), length=True), "Set how far the noise's full range reaches"
    )
    resolution: int = setting(513, Whole(2, 16384, soft=(16, 2049)), "Set the number of points")
    closed: bool = setting(False, Flag(), "Bend the curve into a coastline")
    show_layers: bool = setting(False, Flag(), "Draw each layer under their sum")
    show_lattice: bool = setting(False, Flag(), "Mark the lattice points")
    noise: Noise = group(Noise(), "Describe the noise")


@dataclass(frozen=True, eq=False)
class ProfileCurve:
    """One curve: its noise values, its points shaped (n, 2), and its lattice marks."""

    values: Array
    points: Array
    marks: Array


def _parameters(profile: Profile) -> Array:
    return np.arange(profile.resolution) / (profile.resolution - (not profile.closed))


def traces(profile: Profile) -> list[ProfileCurve]:
    """The sum, and then each layer if they are shown."""
    noise = profile.noise.replace(period=(1,)) if profile.closed else profile.noise
    ts, layers = _parameters(profile), layers_of(noise)
    knots = _knots(profile, layers[0]) if not profile.show_layers else np.empty(0)
    values, marked = (noise.sample(t[:, None]) for t in (ts, knots))
    made = [ProfileCurve(values, _to_plane(profile, ts, values), _to_plane(profile, knots, marked))]
    top = -profile.size / 2 - profile.height / 2 if profile.closed else 0
    for layer in layers if profile.show_layers else ():
        top -= profile.height * (layer.weight + _LAYER_GAP)
        knots, whole = _knots(profile, layer), replace(layer, weight=1)
        places = np.concatenate([ts, knots])
        values = np.zeros(len(places), np.float32)
        add_layer(values, whole, places[:, None], PATTERNS[noise.pattern].folded)
        values *= layer.weight
        points = np.stack([(places - 0.5) * profile.size, top + profile.height * values], axis=1)
        made.append(ProfileCurve(values[: len(ts)], points[: len(ts)], points[len(ts) :]))
    return made


def _knots(profile: Profile, layer: NoiseLayer) -> Array:
    """Where a layer's lattice points lie, unless they are too dense to tell apart."""
    axis = layer.axes[0]
    if not profile.show_lattice or axis.frequency > _MOST_MARKS:
        return np.empty(0)
    knots: Array = (np.arange(int(axis.frequency) + 1) + -axis.origin % 1) / axis.frequency
    return knots[knots <= 1]


def _to_plane(profile: Profile, ts: Array, values: Array) -> Array:
    if not profile.closed:
        return np.stack([(ts - 0.5) * profile.size, profile.height * values], axis=1)
    radius = np.maximum(profile.size / 2 + profile.height * (values - 0.5), 0)
    return np.stack([radius * np.cos(2 * np.pi * ts), radius * np.sin(2 * np.pi * ts)], axis=1)


def mark_radius(profile: Profile) -> float:
    """The size of a lattice mark."""
    return profile.size / 400


def _csv(profile: Profile, name: str) -> bytes:
    total, *layers = traces(profile)
    header = ["t", "value", "x", "y", *(f"layer_{n + 1}" for n in range(len(layers)))]
    rows = np.column_stack(
        [_parameters(profile), total.values, total.points, *(t.values for t in layers)]
    )
    lines = [",".join(header), *(",".join(f"{value:.9g}" for value in row) for row in rows)]
    return "\n".join([*lines, ""]).encode()


def _svg(profile: Profile, name: str) -> bytes:
    made, flip = traces(profile), np.array([1, -1])
    everything = np.vstack([trace.points for trace in made]) * flip
    margin = profile.size / 50
    box = [*(everything.min(axis=0) - margin), *(np.ptp(everything, axis=0) + 2 * margin)]
    view = " ".join(f"{number:.7g}" for number in box)
    root = ElementTree.Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=view)
    ElementTree.SubElement(root, "title").text = re.sub(
        "[\0-\x1f\ud800-\udfff\ufffe\uffff]", " ", name
    )
    for index, trace in enumerate(made):
        style = {"fill": "none", "stroke": "#5b84a8" if index else "#1c2833"}
        ElementTree.SubElement(
            root,
            "polygon" if profile.closed and not index else "polyline",
            {**style, "stroke-width": f"{mark_radius(profile) * 0.8:.7g}"},
            points=" ".join(f"{x:.7g},{y:.7g}" for x, y in trace.points * flip),
        )
        for x, y in trace.marks * flip:
            place = {"cx": f"{x:.7g}", "cy": f"{y:.7g}", "r": f"{1.5 * mark_radius(profile):.7g}"}
            ElementTree.SubElement(root, "circle", place, fill="#d1495b")
    text: bytes = ElementTree.tostring(root, "utf-8")
    return text


def save(profile: Profile, path: Path) -> None:
    """Write the profile as CSV or SVG."""
    encode = {".csv": _csv, ".svg": _svg}.get(path.suffix.lower())
    if encode is None:
        raise ValueNoiseError(f"the output is {str(path)!r}, but its name must end in .csv or .svg")
    with AtomicFiles() as files:
        files.open(path).write(encode(profile, path.stem))
