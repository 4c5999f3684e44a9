"""The memory that a crop and a reduced read take, of a usual survey and one ten times as wide."""

import struct
import tempfile
import zlib
from pathlib import Path

import numpy as np

from .timing import Bench, peak_memory

USUAL_SIDE, TILE = 3601, 256
"""A survey of one degree at one second of arc, in the tiles that GDAL writes."""
_READ = "import sys; from valuenoise_addon.core import Heightmap; Heightmap.read(sys.argv[1], {})"


def _write_geotiff(path: Path, side: int) -> None:
    """32-bit floats, 1 m apart. All of its tiles are one block, so the file itself is small."""
    y, x = np.mgrid[:TILE, :TILE] * (2 * np.pi / TILE)
    block = zlib.compress(np.rint(900 + 300 * np.sin(x) * np.cos(y)).astype("<f4").tobytes())
    count = (-(-side // TILE)) ** 2
    tags = {256: side, 257: side, 258: 32, 259: 8, 262: 1, 322: TILE, 323: TILE, 339: 3}
    entries = [(tag, 4, 1, value) for tag, value in tags.items()]
    lists = {324: np.full(count, 8, "<u4"), 325: np.full(count, len(block), "<u4")}
    body = block
    for tag, values in (lists | {33550: np.array([1, 1, 0], "<f8")}).items():
        entries.append((tag, 12 if values.itemsize == 8 else 4, len(values), 8 + len(body)))
        body += values.tobytes()
    directory = b"".join(struct.pack("<HHII", *entry) for entry in sorted(entries))
    start = struct.pack("<4sI", b"II*\0", 8 + len(body))
    path.write_bytes(start + body + struct.pack("<H", len(entries)) + directory + bytes(4))


def run(bench: Bench) -> None:
    """Print the rows."""
    usual, kept = max(bench.size(USUAL_SIDE), 2 * TILE), bench.size(1025)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "a.tif")
        for side in (usual, 10 * usual):
            _write_geotiff(path, side)
            reads = {
                f"a crop of {kept}²": f"region_metres=(9, 9, {kept + 8}, {kept + 8})",
                f"at most {kept}²": f"max_samples={kept}",
            }
            for name, argument in reads.items():
                peak = peak_memory(_READ.format(argument), path)
                bench.row(f"{name} from {side}² ({4 * side**2 / 1e6:.0f} MB)", peak)
