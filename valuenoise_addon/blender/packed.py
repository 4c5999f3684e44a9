"""PNGs as packed images."""

import itertools
from typing import cast

import bpy
from bpy.types import EnumProperty, Image

from ..core.arrays import Field
from . import fingerprints, guards

_CHECKSUM = "valuenoise_checksum"


def pack(image: Image, png: bytes, color: bool) -> None:
    """Make a PNG the image's packed contents. Blender's own packing is slower, and can't resize."""
    name_file(image)
    image.pack(data=png, data_len=len(png))
    if image.source != "FILE":
        image.source = "FILE"
    space: Field = "sRGB" if color else "Non-Color"
    spaces = guards.present(image.colorspace_settings)
    known = cast(EnumProperty, spaces.bl_rna.properties["name"]).enum_items
    if spaces.name != space and space in known:
        spaces.name = space
    spaces.is_data = not color  # finds the right space under a studio's own colour set-up too
    image.use_half_precision = False
    image.buffers_free()
    image.gl_free()
    image.update_tag()
    if image.preview:
        image.preview.reload()
    image[_CHECKSUM] = guards.checksum(png)


def name_file(image: Image) -> None:
    """Give an image a path that no other has. FBX tells images apart by nothing else."""
    taken = {other.filepath_raw for other in bpy.data.images if other != image}
    stem = "".join(letter if letter.isalnum() else "_" for letter in image.name)
    paths = (f"//textures/{stem}{f'_{number}' * bool(number)}.png" for number in itertools.count())
    if not image.filepath_raw or image.filepath_raw in taken:
        image.filepath_raw = next(path for path in paths if path not in taken)


def is_ours(image: Image) -> bool:
    """Whether this add-on packed the image, or one that it was copied from."""
    return bool(image.get(_CHECKSUM))


def is_painted(image: Image) -> bool:
    """Whether the user has changed the pixels since, here or in another program."""
    png = fingerprints.file_of(image)
    return image.is_dirty or bool(png and guards.checksum(png) != image.get(_CHECKSUM))
