"""Pictures as packed images."""

from collections.abc import Callable

import bpy
from bpy.types import Image

from ...core.errors import refusal
from ...core.materials.picture import LARGEST_IN_BLENDER, Picture, as_png
from ...core.steps import Steps, finish
from .. import guards, stored
from ..packed import is_painted, pack


def check_side(name: str, pixels: int) -> None:
    """Refuse a side that is too long for an image in Blender."""
    if pixels > LARGEST_IN_BLENDER:
        reason = f"an image in Blender can have at most {LARGEST_IN_BLENDER}"
        raise refusal(name, pixels, f"{reason}; the command line writes larger files")


def check_size(picture: Picture) -> None:
    """Refuse a picture that is too large for Blender."""
    check_side("width", picture.width)
    check_side("height", picture.height)


def painted_on(image: Image) -> guards.EditedError:
    """The refusal to overwrite such pixels."""
    return guards.EditedError(f"{image.name} was painted on; a rebuild would discard that")


def add_image(picture: Picture, name: str) -> Image:
    """Make a picture as a new image, which is saved even while nothing uses it."""
    check_size(picture)
    png = finish(as_png(picture))
    image = guards.present(bpy.data.images.new(name, 1, 1))
    image.use_fake_user = True
    pack(image, png, picture.colored)
    stored.record(image, picture)
    return image


def rebuild(image: Image, discard_edits: bool) -> Steps[Callable[[Image], None]]:
    """Check the image's settings now, and give steps that end in a function to update it."""
    picture = stored.wanted(Picture, image)
    check_size(picture)

    def steps() -> Steps[Callable[[Image], None]]:
        png = yield from as_png(picture)

        def commit(image: Image) -> None:
            if not discard_edits and is_painted(image):
                raise painted_on(image)
            pack(image, png, picture.colored)
            stored.record(image, picture)

        return commit

    return steps()
