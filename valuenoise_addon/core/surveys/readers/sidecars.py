"""The small files beside a survey: a world file, a .prj and GDAL's .aux.xml."""

import html
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ...errors import ValueNoiseError, brief
from ..coordinates import wkt
from ..coordinates.system import UNSTATED, unit_named
from .raster import MapPosition, Raster
from .text import number, short_text


def beside(path: Path, *names: str) -> Path | None:
    """The first of these files in the same folder, however its ending is capitalised."""
    for name in names:
        ending = name.removeprefix(path.stem)
        last = Path(name).suffix
        mixed = ending.removesuffix(last) + last.upper()
        for spelling in (ending, ending.lower(), ending.upper(), ending.title(), mixed):
            if (found := path.with_name(path.stem + spelling)).is_file():
                return found
    return None


def with_sidecars(raster: Raster, path: Path) -> Raster:
    """As in GDAL, an .aux.xml comes before the file's own word, and the others after it."""
    stem, kind = path.stem, path.suffix[1:]
    worlds = (f"{stem}.{end}" for end in (f"{kind[0]}{kind[-1]}w", f"{kind}w", "wld"))
    if not raster.position:
        raster = _using(raster, beside(path, *worlds), _with_world)
    if raster.position and raster.system.unit is None:
        raster = _using(raster, beside(path, f"{stem}.prj", f"{path.name}.prj"), _with_system)
    return _using(raster, beside(path, f"{path.name}.aux.xml"), _with_auxiliary)


def _using(raster: Raster, file: Path | None, apply: Callable[[Raster, str], Raster]) -> Raster:
    if not file:
        return raster
    if not (text := short_text(file).strip()):
        return raster.remarking(f"{file.name} beside it is empty, and tells nothing.")
    try:
        return apply(raster, text)
    except ValueNoiseError:
        raise
    except ValueError:
        raise ValueNoiseError(f"{file.name} beside it is damaged; mend or remove that") from None


def _with_world(raster: Raster, text: str) -> Raster:
    """Six numbers: the two steps, and the centre of the first sample."""
    a, d, b, e, x, y = map(number, text.split())
    return replace(raster, position=MapPosition((x, y), (a, d), (b, e)).moved(-0.5, -0.5))


def _with_system(raster: Raster, text: str) -> Raster:
    system = wkt.system_of(text)
    height_unit = system.height_unit or raster.system.height_unit
    return replace(raster, system=replace(system, height_unit=height_unit))


def _with_auxiliary(raster: Raster, text: str) -> Raster:
    def element(name: str, scope: str) -> str:
        found = re.search(rf"<{name}(?: [^>]*)?>(.*?)</{name}>", scope, re.DOTALL)
        return found[1].strip() if found else ""

    system = element("SRS", text) or element("WKT", text) * (raster.system == UNSTATED)
    if system:
        raster = _with_system(raster, html.unescape(system))
    if steps := element("GeoTransform", text):
        x, a, b, y, d, e = map(float, steps.split(","))
        raster = replace(raster, position=MapPosition((x, y), (a, d), (b, e)))
    band = element("PAMRasterBand", text)
    no_data, scale, offset = (element(name, band) for name in ("NoDataValue", "Scale", "Offset"))
    if no_data:
        raster = replace(raster, no_data=float(no_data))
    if scale or offset:
        raster = replace(raster, scale=float(scale or 1), offset=float(offset or 0))
    return with_band_unit(raster, element("UnitType", band))


def with_band_unit(raster: Raster, name: str) -> Raster:
    """The raster with the unit of height that GDAL has by name."""
    if not name:
        return raster
    if not (unit := unit_named(name)):
        return raster.remarking(f"Its unit of height, {brief(name)}, is not one that is known.")
    stated = raster.system.height_unit or 1
    # "ft" is written for both kinds of foot, and only the system tells depths from heights.
    unit = abs(stated) if abs(abs(stated) / unit - 1) < 1e-5 else unit
    return replace(raster, unit=unit if stated > 0 else -unit)
