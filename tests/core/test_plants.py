"""Species, their forms and levels of detail, and where each grows."""

from dataclasses import replace

import numpy as np
import pytest
from sweeps import sweep

from valuenoise_addon.core.plants.grower import grow, height_of
from valuenoise_addon.core.plants.levels import LEVELS, plant_mesh, spray_mesh
from valuenoise_addon.core.plants.skin import Cards
from valuenoise_addon.core.plants.species import FORMS, SPECIES
from valuenoise_addon.core.plants.stands import COMMUNITIES, Places, species_and_forms, turns
from valuenoise_addon.core.terrain.cover.biomes import BIOMES

TREES = [name for name, species in SPECIES.items() if species.kind != "shrub"]


def leaves(species, form="mature", level="middle"):
    """Every leaf's corners, with the sprays on their seats."""
    mesh = plant_mesh(species, form, level)
    if not mesh.seats:
        return mesh.leaves.vertices[mesh.leaves.faces]
    spray, axes = spray_mesh(species, level).leaves, np.stack(mesh.seats.axes(), axis=1)
    placed = np.einsum("vi,sij,s->svj", spray.vertices, axes, mesh.seats.size)
    return (placed + mesh.seats.place[:, None])[:, spray.faces].reshape(-1, 4, 3)


def areas(faces):
    a, b, c, d = faces.swapaxes(0, 1)
    return np.linalg.norm(np.cross(c - a, d - b), axis=1) / 2


def outline(species, form="mature", level="middle"):
    """The crown's base, its mean height and its radius, as shares of the plant's height."""
    triangles = leaves(species, form, level) / height_of(species, form)
    centres, weights = triangles[:, :3].mean(axis=1), areas(triangles)
    middle = np.average(centres, axis=0, weights=weights)
    radius = np.average(np.hypot(*(centres - middle)[:, :2].T), weights=weights)
    return np.percentile(centres[:, 2], 3), middle[2], radius


@pytest.mark.parametrize("species", sweep(list(SPECIES), quick=["birch", "sagebrush"]))
def test_every_form_is_a_sound_mesh_that_stands_in_the_ground_at_its_height(species):
    for form in FORMS:
        for level in LEVELS:
            mesh, height = plant_mesh(species, form, level), height_of(species, form)
            for skin in (mesh.wood, mesh.leaves):
                assert np.isfinite(skin.vertices).all()
                assert ((skin.tone >= 0) & (skin.tone <= 1)).all()
                assert set(skin.faces.ravel()) == set(range(len(skin.vertices)))
            assert mesh.wood.vertices[:, 2].min() < -0.03 * height
        assert leaves(species, form)[..., 2].max() == pytest.approx(height, rel=0.15)


@pytest.mark.parametrize("species", sweep(list(SPECIES), quick=["oak"]))
def test_levels_keep_the_leaf_area_and_the_outline_in_ever_fewer_triangles(species):
    close = spray_mesh(species, "close").leaves
    sizes = plant_mesh(species, "mature", "close").seats.size
    whole = areas(close.vertices[close.faces]).sum() * (sizes**2).sum()
    coarser = [leaves(species, level=level) for level in list(LEVELS)[1:]]
    assert [areas(each).sum() for each in coarser[:2]] == pytest.approx([whole] * 2, rel=0.06)
    assert (np.diff([len(each) for each in coarser]) < 0).all()
    assert len(coarser[-1]) <= 100
    for level in ("far", "horizon"):
        assert outline(species, level=level)[1:] == pytest.approx(outline(species)[1:], abs=0.12)


def test_species_are_told_by_their_outlines():
    base, middle, radius = (
        dict(zip(TREES, column, strict=True)) for column in zip(*map(outline, TREES), strict=True)
    )
    assert middle["spruce"] < 0.45 < 0.65 < middle["pine"]
    assert base["spruce"] < 0.12 < 0.4 < base["pine"] < base["acacia"]
    assert max(radius["spruce"], radius["birch"]) * 1.6 < min(radius["oak"], radius["acacia"])
    assert grow("willow", "mature").seats.axes()[0][:, 2].mean() < -0.8


def test_a_tree_in_a_wood_has_lost_its_lower_limbs():
    assert outline("spruce", "crowded")[0] > outline("spruce")[0] + 0.15


def test_dead_and_bare_plants_have_twigs_and_no_leaves():
    green = plant_mesh("oak", "mature", "far")
    for mesh in (plant_mesh("oak", "dead", "far"), plant_mesh("oak", "mature", "far", bare=True)):
        assert not len(mesh.leaves.faces)
        assert len(mesh.wood.faces) > len(green.wood.faces)


def test_a_seed_gives_its_own_plant_every_time():
    first, again, other = (grow.__wrapped__("pine", "old", seed).seats for seed in (1, 1, 2))
    assert np.array_equal(first.place, again.place)
    assert not np.allclose(first.place[:50], other.place[:50])


def test_a_leaf_of_any_outline_has_its_cards_area():
    card = Cards(np.zeros((1, 3)), np.array([[3.0, 0, 0]]), np.array([[0, 2.0, 0]]), np.ones(1))
    for shape in ((), (1,), (0.4, 1, 0.3, 0.8)):
        skin = card.leaves(shape)
        assert areas(skin.vertices[skin.faces] * (1, 1, 0)).sum() == pytest.approx(3)


def places(kind, **measures):
    x, y = (axis.ravel() * 14.0 for axis in np.mgrid[:110, :110])
    usual = {"height": 18, "altitude": 0.3, "slope": 0.2, "wetness": 0, "shelter": 0.5}
    columns = {name: np.full(len(x), value) for name, value in (usual | measures).items()}
    chance = np.random.default_rng(0).random(len(x))
    return Places(np.full(len(x), kind), x, y, chance=chance, **columns)


def share(name, biome, kind, **measures):
    species, forms = species_and_forms(places(kind, **measures), biome, seed=1)
    table, picks = (SPECIES, species) if name in SPECIES else (FORMS, forms)
    return np.mean(picks == list(table).index(name))


def test_every_biome_has_species_for_each_kind_and_every_species_has_a_biome():
    assert set(COMMUNITIES) == set(BIOMES)
    assert all(len(kinds) == 3 and all(kinds) for kinds in COMMUNITIES.values())
    assert {name for kinds in COMMUNITIES.values() for k in kinds for name in k} == set(SPECIES)
    assert (species_and_forms(places(3), "mountain", 1)[0] == -1).all()


def test_species_and_forms_keep_to_their_niches():
    assert share("willow", "temperate", 1) == 0
    assert share("willow", "temperate", 1, wetness=1) > 0.7
    assert share("larch", "mountain", 0, altitude=1) > 3 * share("larch", "mountain", 0, altitude=0)
    assert share("crowded", "mountain", 0, shelter=0) == 0
    assert share("crowded", "mountain", 0, shelter=1) > 0.6
    assert share("young", "mountain", 0, height=4) == 1
    assert 0.005 < share("dead", "mountain", 0) < share("dead", "mountain", 0, altitude=1) < 0.1


def test_palms_line_the_shore_and_leave_the_hills_to_the_rainforest():
    assert share("palm", "tropical", 1, altitude=0.005) > 0.8
    assert share("palm", "tropical", 1, altitude=0.2) < 0.05
    base, _, radius = outline("palm")
    assert base > 0.5 and radius < 0.2 and len(grow("palm", "mature").wood) == 1


def test_wind_swept_plants_all_lean_one_way_and_others_face_any_way():
    assert grow("hawthorn", "mature").seats.place[:, 0].mean() > 0.3 * SPECIES["hawthorn"].height
    chance = np.linspace(0, 1, 50)
    swept, free = (turns(np.full(50, list(SPECIES).index(n)), chance) for n in ("hawthorn", "oak"))
    assert np.cos(swept).min() > 0.85 and np.cos(free).min() < -0.99


def test_species_grow_in_stands():
    species = species_and_forms(places(0), "boreal", 5)[0].reshape(110, 110)
    neighbours, strangers = (np.mean(species[gap:] == species[:-gap]) for gap in (1, 40))
    assert neighbours > strangers + 0.15


def test_a_plant_is_the_same_whichever_others_are_planted():
    every = places(1)
    some = replace(every, **{name: values[::7] for name, values in vars(every).items()})
    together, apart = (np.array(species_and_forms(each, "moor", 3)) for each in (every, some))
    assert np.array_equal(together[:, ::7], apart)
