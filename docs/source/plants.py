"""Every species, and one of them in every form, as Add Tree makes them."""

import bpy
from PIL import Image

from valuenoise_addon.core.plants.grower import height_of
from valuenoise_addon.core.plants.species import FORMS, SPECIES
from valuenoise_addon.core.settings import title

from . import studio
from .sheets import save_sheet

SIZE, SAMPLES, COLUMNS = (180, 230), 8, 9


def portrait(species: str, form: str) -> Image.Image:
    """One plant on level ground, filling the picture."""
    studio.outdoors()
    bpy.context.scene.cycles.max_bounces = 6
    bpy.ops.mesh.primitive_plane_add(size=4000)
    ground = bpy.data.materials.new("Ground")
    ground.diffuse_color = (0.2, 0.19, 0.13, 1)
    bpy.context.object.data.materials.append(ground)
    bpy.ops.valuenoise.add_tree(species=species.upper(), form=form.upper())
    spread = SPECIES[species].crown.radius * FORMS[form].spread
    frame = height_of(species, form) * max(1, spread * 2.1)
    aside = (SPECIES[species].trunk.lean + SPECIES[species].swept / 2) * height_of(species, form)
    studio.look((aside, -2.6 * frame, 0.12 * frame), (aside, 0, 0.5 * frame), 80)
    return studio.render(SIZE, SAMPLES)


def make() -> None:
    """Render the sheet."""
    pictures = {title(name): portrait(name, "mature") for name in SPECIES}
    pictures |= {f"Beech, {form}": portrait("beech", form) for form in list(FORMS)[1:]}
    pictures["Spruce, dead"] = portrait("spruce", "dead")
    pictures |= {f"Palm, {form}": portrait("palm", form) for form in ("young", "old")}
    save_sheet("plants", pictures, COLUMNS)
