"""The meshes that stand for a forest's designs: two for each species, and one for each boulder."""

from dataclasses import dataclass

from ...files.glb import Meshes
from ...plants.designs import BOULDER_HEIGHT, BOULDER_SHAPES, BoulderDesign, PlantDesign
from ...plants.grower import height_of
from ...plants.species import FORMS
from ...plants.stands import COMMUNITIES
from ...steps import Steps
from ...terrain import Terrain
from ...terrain.cover.biomes import biome_name
from ...terrain.cover.seasons import season_of
from .rocks import rock_levels
from .trees import tree_levels

ROCK = "rock"


@dataclass(frozen=True)
class Prop:
    """A species in a form, or a `ROCK` whose form is its shape's number, from 1."""

    species: str
    form: str

    @classmethod
    def of(cls, design: BoulderDesign | PlantDesign) -> "Prop":
        if isinstance(design, BoulderDesign):
            return cls(ROCK, str(design.shape + 1))
        return cls(design.species, design.form)

    @property
    def stand_in(self) -> "Prop":
        """The one whose mesh it uses. An engine holds few meshes, so living forms share one."""
        if self.species == ROCK:
            return self
        return Prop(self.species, "mature" if FORMS[self.form].alive else "dead")

    @property
    def name(self) -> str:
        return self.species if self.form == "mature" else f"{self.species}_{self.form}"

    @property
    def height(self) -> float:
        """That of its mesh, in metres."""
        return BOULDER_HEIGHT if self.species == ROCK else height_of(self.species, self.form)

    def meshes(self, terrain: Terrain) -> Steps[Meshes]:
        """Its levels of detail, under the names by which engines know them."""
        if self.species == ROCK:
            levels = rock_levels(self.name, int(self.form) - 1, terrain.surface)
        else:
            season = season_of(terrain).name
            levels = yield from tree_levels(self.name, self.species, self.form, season)
        return {f"{self.name}_LOD{number}": parts for number, parts in enumerate(levels)}


def props_of(terrain: Terrain) -> list[Prop]:
    """A stand-in for all that can grow or lie in a terrain's biome."""
    communities = COMMUNITIES[biome_name(terrain.forest, terrain.surface)]
    plants = (Prop(name, form) for each in communities for name in each for form in FORMS)
    rocks = (Prop.of(BoulderDesign(shape, False)) for shape in range(BOULDER_SHAPES))
    return list(dict.fromkeys(prop.stand_in for prop in (*plants, *rocks)))
