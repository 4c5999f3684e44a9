"""Heightmap files as other programs write them, for the tests with and without Blender."""

import numpy as np
import OpenEXR
import tifffile
from PIL import Image

y, x = np.mgrid[:48, :70]
METRES = (900 + 600 * np.sin(x / 17) * np.cos(y / 13) + 3.3 * y).astype(np.float32)
"""Rows as a file stores them, from the north."""
WORDS = np.rint(METRES * 30).astype(np.uint16)
BYTES = np.rint(METRES / 7).astype(np.uint8)
SIGNED = np.rint(METRES - 800).astype(np.int16)
VEIL = np.full(BYTES.shape, 100, np.uint8)


def digits(number):
    number = np.rint(number).astype(int)
    return np.dstack([number >> 16, number >> 8 & 255, number & 255]).astype(np.uint8)


def geotiff(path, heights, cell=(5, 5), north=0, west=10, keys=(), no_data=None, **options):
    table = [number for name, value in keys for number in (name, 0, 1, value)]
    tags = [
        (33550, "d", 3, (*cell, 0)),
        (33922, "d", 6, (0, 0, 0, west, north, 0)),
        (34735, "H", 4 + len(table), (1, 1, 0, len(keys), *table)),
        *([(42113, "s", 0, no_data)] if no_data else []),
    ]
    tifffile.imwrite(path, heights, extratags=tags, **options)


def asc(heights=METRES, cell=5, south=376000, west=9):
    rows, columns = heights.shape
    header = (
        f"ncols {columns}\nnrows {rows}\nxllcorner {west}\nyllcorner {south}\ncellsize {cell}\n"
    )
    lines = (" ".join(f"{value:.9g}" for value in row) for row in heights)
    return header + "NODATA_value -9999\n" + "\n".join(lines) + "\n"


def xyz(heights=METRES, cell=5, south=376000, west=9):
    return "".join(
        f"{west + (column + 0.5) * cell} {south + (len(heights) - row - 0.5) * cell} {z:.9g}\n"
        for (row, column), z in np.ndenumerate(heights)
    )


def _picture(array, **options):
    return lambda path: Image.fromarray(array).save(path, **options)


def _palette(path):
    image = Image.fromarray(255 - BYTES)
    image.putpalette([255 - index for index in range(256) for _ in "rgb"])
    image.save(path)


def _tiff(array, **options):
    return lambda path: tifffile.imwrite(path, array, **options)


def _exr(**channels):
    return lambda path: OpenEXR.File({"type": OpenEXR.scanlineimage}, channels).write(str(path))


def _tiled_exr(path):
    tiles = OpenEXR.TileDescription()
    tiles.xSize = tiles.ySize = 32
    OpenEXR.File({"type": OpenEXR.tiledimage, "tiles": tiles}, {"Y": METRES}).write(str(path))


FILES = {
    # name: what writes it, the heights that it holds, and how far its format may move them
    "grey8.png": (_picture(BYTES), BYTES, 0),
    "grey16.png": (_picture(WORDS), WORDS, 0),
    "Łódź RGB.PNG": (_picture(np.dstack([BYTES] * 3)), BYTES, 0),
    "red.png": (_picture(np.dstack([BYTES, 0 * BYTES, 0 * BYTES])), BYTES, 0),
    "alpha.png": (_picture(np.dstack([BYTES, VEIL])), BYTES, 0),
    "rgba.png": (_picture(np.dstack([BYTES] * 3 + [VEIL])), BYTES, 0),
    "palette.png": (_palette, BYTES, 0),
    "terrain_rgb.png": (_picture(digits((METRES + 10000.0) * 10)), METRES, 0.06),
    "terrarium.png": (_picture(digits((METRES.astype(float) + 32768) * 256)), METRES, 0.003),
    "gsi.png": (_picture(digits(METRES * 100)), METRES, 0.006),
    "gsi_coast.png": (_picture(digits((METRES / 9 - 60) * 100 % 2**24)), METRES / 9 - 60, 0.006),
    "lossless.webp": (_picture(digits((METRES + 10000.0) * 10), lossless=True), METRES, 0.06),
    "grey.webp": (_picture(np.dstack([BYTES] * 3 + [VEIL]), lossless=True), BYTES, 0),
    "grey.jpg": (_picture(BYTES, quality=98), BYTES, 2),
    "rgb.jpeg": (_picture(np.dstack([BYTES] * 3), quality=98, progressive=True), BYTES, 2),
    "misnamed.jpg": (_picture(WORDS, format="PNG"), WORDS, 0),
    "y.exr": (_exr(Y=METRES, A=np.ones_like(METRES)), METRES, 0),
    "red.exr": (_exr(R=METRES), METRES, 0),
    "half.exr": (_exr(**dict.fromkeys("RGB", METRES.astype("f2"))), METRES.astype("f2"), 0),
    "bytes.tif": (_tiff(BYTES), BYTES, 0),
    "words.tiff": (_tiff(WORDS, byteorder=">"), WORDS, 0),
    "signed.tif": (_tiff(SIGNED, compression="zlib", tile=(32, 32)), SIGNED, 0),
    "big.tif": (_tiff(METRES, bigtiff=True), METRES, 0),
    "double.tif": (_tiff(METRES.astype(float)), METRES, 0),
    "tiled_double.cog": (_tiff(METRES.astype(float), tile=(32, 32)), METRES, 0),
    "wide.tif": (_tiff(WORDS.astype("i4") * 100, compression="zlib"), WORDS.astype("i4") * 100, 0),
    "lzw.tif": (_picture(METRES, compression="tiff_lzw", strip_size=3000), METRES, 0),
    "packbits.tif": (_picture(WORDS, compression="packbits"), WORDS, 0),
    "planes.tif": (_tiff(np.stack([BYTES] * 3), photometric="rgb", planarconfig=2), BYTES, 0),
    "palette.tif": (_palette, BYTES, 1),
    "tiled.exr": (_tiled_exr, METRES, 0),
    "square.r32": (METRES[:, :48].astype("<f4").tofile, METRES[:, :48], 0),
    "mac.r32": (METRES[:, :48].astype(">f4").tofile, METRES[:, :48], 0),
    "points.xyz": (lambda path: path.write_text(xyz()), METRES, 0),
    "square.r16": (WORDS[:, :48].astype("<u2").tofile, WORDS[:, :48], 0),
    "mac.raw": (WORDS[:, :48].astype(">u2").tofile, WORDS[:, :48], 0),
    "named_70x48.r16": (WORDS.astype("<u2").tofile, WORDS, 0),
    "N46E009.hgt": (SIGNED[:, :48].astype(">i2").tofile, SIGNED[:, :48], 0),
    "array.npy": (lambda path: np.save(path, np.asfortranarray(METRES[::-1])), METRES, 0),
    "grid.asc": (lambda path: path.write_text(asc()), METRES, 0),
}
