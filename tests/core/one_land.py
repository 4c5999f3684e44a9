"""Digests of whole lands, regions, water and plants. As a script, it prints them as JSON."""

import hashlib
import json

import numpy as np

from valuenoise_addon.core import Guide, Heightmap, Noise, Terrain
from valuenoise_addon.core.scenery.scatter import scatter
from valuenoise_addon.core.steps import finish
from valuenoise_addon.core.terrain.stages import habitat_of, pipeline_of, window_of
from valuenoise_addon.core.terrain.water.mesh import water_mesh
from valuenoise_addon.core.terrain.water.waters import Waters

REGION = (0.45, 0.5, 0.5, 0.55)
GUIDES = (
    Guide("mountain", [(-300, 200, 320), (-100, 400, 280)], radius=300),
    Guide("lake", [(350, 300, 60)], radius=120),
    Guide("valley", [(0, -100, 50), (100, -750, 5)], radius=100),
    Guide("flat", [(-500, -400, 70), (-200, -450, 80)], radius=30),
)
GROWN = (
    Guide("volcano", [(-350, 350, 260)], radius=300),
    Guide("plateau", [(350, 350, 200), (500, 100, 200)], radius=110),
    Guide("canyon", [(-600, -300, 20), (-200, -750, 0)], radius=90),
    Guide("dunes", [(100, -100, 110)], radius=330),
)


def terrains():
    """Between them they pass through every stage, and every function that is rounded."""
    line, small = np.linspace(0, 1, 65), {"resolution": 129}
    survey = Heightmap(400 * Noise(seed=2).grid(line, line[:49]), spacing=(30, 30))
    yield "fjord", Terrain.preset("fjord", **small)
    yield "lakeland", Terrain.preset("lakeland", gullies=0, seed=1, seamless=True, **small)
    yield "tropics", Terrain.preset("tropics", gullies=0, seed=1, **small)
    yield "coast", Terrain.preset("coast", gullies=0, seed=2, **small)
    yield "mesa", Terrain.preset("mesa", gullies=0, seed=2, **small)
    yield "canyon", Terrain.preset("canyon", streams=0.6, **small)
    yield "volcano", Terrain.preset("volcano", fade="cosine", pattern="ridged", **small)
    yield "marble", Terrain.preset("dunes", amount=1, falloff="crater", profile=0.4, **small)
    yield "guided", Terrain.preset("hills", size=1500, height=260, guides=GUIDES, **small)
    yield "grown", Terrain.preset("hills", size=1500, height=260, guides=GROWN, **small)
    yield "sand sea", Terrain.preset("sand_sea", **small)
    yield "countryside", Terrain.preset("countryside", gullies=0, **small)
    yield "survey", Terrain.from_heightmap(survey, "highlands", gullies=0, keep_forms=0.7, **small)


def arrays(terrain):
    whole, region = terrain.build(), terrain.build(REGION)
    for name, land in ("whole", whole), ("region", region):
        yield f"{name} heights", [land.heights]
        yield f"{name} water", [np.nan_to_num(land.water)]
        yield f"{name} masks", [land.masks[mask] for mask in sorted(land.masks)]
    waters = finish(pipeline_of(terrain).prepare()).world.find(Waters)
    if mesh := finish(water_mesh(terrain, whole.heights, waters)):
        yield "water mesh", [mesh.points, mesh.faces, *mesh.fields.values()]
    batches = scatter(habitat_of(terrain), region, window_of(terrain, REGION))
    yield "plants", [values for plants in batches for values in vars(plants).values()]


def digests():
    return {
        f"{name} {part}": hashlib.sha1(b"".join(each.tobytes() for each in values)).hexdigest()[:12]
        for name, terrain in terrains()
        for part, values in arrays(terrain)
    }


if __name__ == "__main__":
    print(json.dumps(digests(), indent=1))
