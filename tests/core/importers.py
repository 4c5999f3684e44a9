"""Models of the engines' importers. Each builds land from files and reported numbers alone.

The rules were read in each importer's source, and no engine was run.
"""

import csv
import json
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import OpenEXR
from PIL import Image


@dataclass
class Imported:
    """Vertices in metres. `heights[j, i]` lies at `east[i]`, `north[j]`, as an artist sees it."""

    east: np.ndarray
    north: np.ndarray
    heights: np.ndarray

    def at(self, east, north):
        """The height of the ground between the vertices."""
        i = np.interp(east, self.east, np.arange(len(self.east))).clip(0, len(self.east) - 1.001)
        j = np.interp(north, self.north, np.arange(len(self.north))).clip(
            0, len(self.north) - 1.001
        )
        (i, across), (j, up) = ((n.astype(int), n % 1) for n in (i, j))
        rows = [
            self.heights[k, i] * (1 - across) + self.heights[k, i + 1] * across for k in (j, j + 1)
        ]
        return rows[0] * (1 - up) + rows[1] * up


def square(path):
    numbers = np.fromfile(path, "<u2")
    side = round(numbers.size**0.5)
    assert side * side == numbers.size, "a file with no header must be square"
    return numbers.reshape(side, side).astype(float)


def joined(tiles):
    """Unity's terrains as one. Each is (east, north, heights), by its column and row."""
    columns, rows = (1 + max(tile[axis] for tile in tiles) for axis in (0, 1))
    for (x, z), (east, north, heights) in tiles.items():
        if x:
            assert abs(tiles[x - 1, z][0][-1] - east[0]) < 1e-6
            assert (tiles[x - 1, z][2][:, -1] == heights[:, 0]).all(), "a crack"
        if z:
            assert abs(tiles[x, z - 1][1][-1] - north[0]) < 1e-6
            assert (tiles[x, z - 1][2][-1] == heights[0]).all(), "a crack"
    return Imported(
        np.concatenate([tiles[x, 0][0][bool(x) :] for x in range(columns)]),
        np.concatenate([tiles[0, z][1][bool(z) :] for z in range(rows)]),
        np.block(
            [[tiles[x, z][2][bool(z) :, bool(x) :] for x in range(columns)] for z in range(rows)]
        ),
    )


class Unreal:
    """Unreal Engine 5.6: LandscapeTiledImage.cpp, LandscapeImportHelper.cpp and the New Landscape
    panel. The formats follow LandscapeFileFormatRaw.cpp of 5.8."""

    @staticmethod
    def takes(columns, rows):
        return any(
            all((n - 1) % quads == 0 and 0 < (n - 1) // quads <= 256 for n in (columns, rows))
            for section in (7, 15, 31, 63, 127, 255)
            for quads in (section, 2 * section)
        )

    @staticmethod
    def file(path, bits):
        if path.suffix == ".png":
            with Image.open(path) as image:
                pixels = np.array(image)
            assert pixels.ndim == 2, "it takes grey files"
            assert (pixels.itemsize == 1) == (bits == 8)
            return pixels.astype(float)
        if path.with_suffix(".json").exists():
            assert json.loads(path.with_suffix(".json").read_text()).get("bpp") == bits
        return square(path)

    @classmethod
    def image(cls, first, bits):
        """Any u, v, x or y with a number is a tile's coordinate, and tiles lie side by side."""
        first = Path(first)
        if not re.search(r"x\d+_y\d+", first.stem):
            return cls.file(first, bits)
        pattern = re.sub(r"([uvxy])-?\d+", r"\1(?P<\1>-?\\d+)", first.stem) + first.suffix
        found = (re.fullmatch(pattern, path.name) for path in first.parent.iterdir())
        tiles = {(int(m["x"]), int(m["y"])): first.with_name(m[0]) for m in found if m}
        columns, rows = np.max(list(tiles), axis=0) + 1
        return np.block(
            [[cls.file(tiles[x, y], bits) for x in range(columns)] for y in range(rows)]
        )

    @classmethod
    def load(cls, first, numbers):
        image = cls.image(first, 16)
        rows, columns = image.shape
        assert cls.takes(columns, rows), "it would pad or resample"
        x = (np.arange(columns) - (columns - 1) / 2) * numbers["Scale X"]
        y = (np.arange(rows) - (rows - 1) / 2) * numbers["Scale Y"]
        z = (image - 32768) / 128 * numbers["Scale Z"] + numbers["Location Z"]
        return Imported(x / 100, -y[::-1] / 100, z[::-1] / 100)

    @staticmethod
    def east_north_up(x, y, z):
        return x / 100, -y / 100, z / 100

    @staticmethod
    def from_gltf(x, y, z):
        """The reverse of ConvertPosition in GLTFCoreUtilities.cpp."""
        return 100 * x, 100 * z, 100 * y

    @staticmethod
    def turned(x, y, z, angle):
        """A yaw takes x towards y."""
        return x * np.cos(angle) - y * np.sin(angle), x * np.sin(angle) + y * np.cos(angle), z

    @staticmethod
    def data_table(path):
        """DataTableCSV.cpp: the first column names a row, in any case, and repeats are dropped."""
        (_, *columns), *rows = csv.reader(Path(path).read_text().splitlines())
        table = {}
        for name, *cells in rows:
            table.setdefault(name.lower(), dict(zip(columns, cells, strict=True)))
        return table


class ImportRaw:
    """Unity's own Import Raw, in a copy of the editor's source that names no version.
    The user imports each tile and puts it in its place."""

    @staticmethod
    def load(first, numbers):
        assert (numbers["Byte Order"], numbers["Flip Vertically"]) == ("Windows", "off")
        side, tiles = numbers["Resolution"], {}
        assert side in [2**n + 1 for n in range(5, 13)]
        for path in Path(first).parent.glob("*.raw"):
            x, z = map(int, re.findall(r"_(\d+)", path.stem) or (0, 0))
            line = np.linspace(0, 1, side)
            tiles[x, z] = (
                (x + line) * numbers["Terrain Size X"],
                (z + line) * numbers["Terrain Size Z"],
                square(path) / 65536 * numbers["Terrain Size Y"] + numbers["Position Y"],
            )
        return joined(tiles)

    @staticmethod
    def east_north_up(x, y, z):
        return x, z, y

    @staticmethod
    def from_gltf(x, y, z):
        """CoordinateSpaceConversionScale in UnityGLTF's SchemaExtensions.cs."""
        return -x, y, z

    @staticmethod
    def turned(x, y, z, angle):
        """A turn about y takes z towards x."""
        return x * np.cos(angle) + z * np.sin(angle), y, z * np.cos(angle) - x * np.sin(angle)


class Toolbox(ImportRaw):
    """Terrain Tools 4.0.0: TerrainToolboxCreateTerrain.cs in Batch mode, with Heightmap.cs of
    4.0.0-pre.2, and ValidateSplatmap in TerrainToolboxUtilities.cs."""

    @staticmethod
    def load(first, numbers):
        assert (numbers["Heightmap Mode"], numbers["Flip Axis"]) == ("Batch", "None")
        names = [path.name for path in Path(first).parent.glob("*.raw")]
        names.sort(key=lambda name: name[name.index("_") :])
        columns, rows = numbers["Tiles X Axis"], numbers["Tiles Z Axis"]
        assert len(names) == columns * rows, "it takes every file in the folder"
        width = int(np.clip(numbers["Total Terrain Width"], 1, 100_000)) // columns
        length = int(np.clip(numbers["Total Terrain Length"], 1, 100_000)) // rows
        height = np.clip(numbers["Terrain Height"], 1, 10_000)
        start, tiles = numbers["Start Position"], {}
        for name, (x, z) in zip(names, np.ndindex(columns, rows), strict=True):
            shares = square(Path(first).with_name(name)) / 65535
            assert len(shares) in [2**n for n in range(5, 13)]
            shares = np.pad(shares, (0, 1), "edge")
            assert len(shares) == numbers["Heightmap Resolution"], "it would resize"
            line = np.linspace(0, 1, len(shares))
            east, north = start[0] + (x + line) * width, start[2] + (z + line) * length
            tiles[x, z] = east, north, start[1] + shares * height
        return joined(tiles)

    @staticmethod
    def takes_splat(path):
        with Image.open(path) as image:
            return image.mode == "RGBA" and image.width == image.height in 2 ** np.arange(4, 13)


class Terrain3D:
    """Terrain3D 1.0.2: importer.gd, and import_images in terrain_3d_data.cpp, in float32."""

    @staticmethod
    def file(path, numbers):
        if path.suffix == ".exr":
            heights = OpenEXR.File(str(path)).channels()["RGB"].pixels[..., 0]
        else:
            (low, high), (columns, rows) = numbers["R16 Range"], numbers["R16 Size"]
            heights = low + np.fromfile(path, "<u2").reshape(rows, columns) / 65535 * (high - low)
        return heights * numbers["Import Scale"] + numbers["Height Offset"]

    @classmethod
    def load(cls, first, numbers):
        first, f = Path(first), np.float32
        spacing = f(np.clip(numbers["Vertex Spacing"], 0.25, 100))
        size, regions = numbers.get("Region Size", 256), {}
        files = {first: numbers.get("Import Position", [0, 0])}
        if first.stem.endswith("_x0_y0"):
            files = {
                first.with_name(first.name.replace("_x0_y0", f"_x{i}_y{j}")): [x, z]
                for i, x in enumerate(numbers["Import Position X, by column"])
                for j, z in enumerate(numbers["Import Position Y, by row"])
            }
        for path, position in files.items():
            heights = cls.file(path, numbers)
            corner = np.clip(np.array(position).astype(int), -8192, 8192).astype(f) / spacing
            assert (abs(corner) <= 16 * size).all()
            assert (corner + heights.shape[::-1] <= 16 * size).all(), "it would not fit"
            heights = np.pad(heights, [(0, -n % size) for n in heights.shape])
            for row, column in np.ndindex(*(n // size for n in heights.shape)):
                place = (corner + f([column * size, row * size])) * spacing
                key = tuple(np.floor(place / (spacing * f(size))).astype(int))
                regions[key] = heights[row * size :, column * size :][:size, :size]
        xs, zs = (range(min(axis), max(axis) + 1) for axis in zip(*regions, strict=True))
        heights = np.block([[regions[x, z] for x in xs] for z in zs])
        x, z = (
            np.arange(span.start * size, span.stop * size) * float(spacing) for span in (xs, zs)
        )
        return Imported(x, -z[::-1], heights[::-1])

    @staticmethod
    def east_north_up(x, y, z):
        return x, -z, y

    @staticmethod
    def from_gltf(x, y, z):
        return x, y, z

    turned = staticmethod(ImportRaw.turned)

    @staticmethod
    def starts_in_1_1(numbers):
        """The first sample of each column and row of tiles, by importer.gd and world_to_vgrid."""
        f = np.float32
        spacing = f(numbers.get("Vertex Spacing in 1.1", numbers["Vertex Spacing"]))
        keys = ("Import Position X in 1.1, by column", "Import Position Y in 1.1, by row")
        typed = (np.clip(numbers[key], -8192, 8192) for key in keys)
        return [np.floor(f(each * float(spacing)) / spacing).astype(int).tolist() for each in typed]

    @staticmethod
    def layers(path):
        """The share of each texture, by controlmap_format.md."""
        bits = OpenEXR.File(str(path)).channels()["RGB"].pixels[..., :1].copy().view(np.uint32)
        base, overlay, blend = bits >> 27 & 31, bits >> 22 & 31, (bits >> 14 & 255) / 255
        assert not (bits & 0x3FFF).any(), "no hole, and no automatic shading"
        return (base == np.arange(4)) * (1 - blend) + (overlay == np.arange(4)) * blend


IMPORTERS = {"unreal": Unreal, "unity": ImportRaw, "unity_toolbox": Toolbox, "godot": Terrain3D}
