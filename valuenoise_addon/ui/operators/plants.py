"""Adding one tree or shrub."""

from bpy import props
from bpy.types import Context

from ...blender import guards, stored
from ...blender.plants.objects import Nursery
from ...blender.scenery.wind import WIND, expose
from ...core.noise.lattice import SEED
from ...core.plants.species import FORMS, SPECIES
from ...core.settings.kinds import Choice
from ...core.terrain.cover.seasons import season_of
from ...core.terrain.metres import metres_per_unit
from .. import active
from ..properties import items
from .base import Operator


class VALUENOISE_OT_add_tree(Operator):
    """Add one tree or shrub at the 3D cursor, at the scale of the scene's terrain"""

    bl_idname = "valuenoise.add_tree"
    bl_label = "Add Tree"
    arguments = {
        "species": props.EnumProperty(name="Species", items=items(Choice(tuple(SPECIES)))),
        "form": props.EnumProperty(
            name="Form",
            description="Choose its age. A crowded tree has lost its lower limbs in a wood",
            items=items(Choice(tuple(FORMS))),
        ),
        "seed": props.IntProperty(
            name="Seed", description="Grow another plant of this species", min=0, max=SEED.high
        ),
    }

    def run(self, context: Context) -> None:
        collection = guards.present(context.collection)
        guards.check_editable(collection)
        metre, season = _surroundings(context)
        tree = Nursery(season).specimen(self.species.lower(), self.form.lower(), self.seed)
        tree.scale = (metre,) * 3
        collection.objects.link(tree)
        if vane := next(filter(None, map(WIND.of, active.scene(context).objects)), None):
            expose(tree, vane)
        active.place(context, tree)


def _surroundings(context: Context) -> tuple[float, str]:
    """A real metre and the season, on the active terrain or else on the scene's first."""
    scene = active.scene(context)
    for obj in (active.terrain(context), *scene.objects):
        if obj and obj.type == "MESH" and stored.state(obj.data):
            terrain = stored.built(guards.mesh_of(obj))
            metre = obj.matrix_world.median_scale / metres_per_unit(terrain.size)
            return metre, season_of(terrain).name
    return 1 / scene.unit_settings.scale_length, "summer"
