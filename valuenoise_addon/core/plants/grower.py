"""The one grower: a trunk, limbs that reach out to the crown's outline, branches, and sprays."""

import math
import zlib
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.random import Generator

from .. import portable
from ..arrays import Array
from .species import FORMS, SPECIES
from .stems import (
    GOLDEN_ANGLE,
    TIP_SHOOTS,
    UP,
    Stems,
    buds,
    compass,
    cross,
    norm,
    shoots,
    tapered,
    unit,
    wander,
)
from .traits import Crown, GrowthForm, Species

FOOTING = 0.06
"""How far the trunk goes on below the ground, as a share of the height, to meet any slope."""
FLARE = 0.35
"""How much wider the trunk is at the ground."""
ROOTS = 6
LIMB_CROOK = 1.5
"""How much more a limb strays than the trunk does."""
STUB = 0.4
"""The most that is left of a limb that has been shed, as a share of its length."""
ROLL = 0.45
"""How far sprays are tilted about their stems, in radians."""
DOWNWIND = np.array((1.0, 0, 0))


@dataclass(frozen=True, eq=False)
class Seats:
    """Where a crown's sprays sit. A spray grows along its own x, with its z upwards."""

    place: Array
    rotation: Array
    """As Euler angles, in the order x, y, z."""
    size: Array

    def axes(self) -> tuple[Array, Array, Array]:
        """Each spray's own x, y and z."""
        roll, pitch, yaw = self.rotation.T
        x = compass(yaw) * portable.cos(pitch)[:, None] - UP * portable.sin(pitch)[:, None]
        side = compass(yaw + math.pi / 2)
        y = side * portable.cos(roll)[:, None] + cross(x, side) * portable.sin(roll)[:, None]
        return x, y, cross(x, y)


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A plant that stands on the origin. The first of its `wood` is the trunk."""

    wood: tuple[Stems, ...]
    roots: Stems
    seats: Seats


def height_of(species: str, form: str) -> float:
    """How tall `grow` makes a plant."""
    return SPECIES[species].height * FORMS[form].height


def seeded(*names: object) -> Generator:
    """Random numbers that depend only on these names."""
    return np.random.default_rng(zlib.crc32(repr(names).encode()))


@lru_cache(maxsize=64)
def grow(name: str, form_name: str, seed: int = 0) -> Skeleton:
    """One plant of a species and a form."""
    species, form, random = SPECIES[name], FORMS[form_name], seeded(name, form_name, seed)
    height = height_of(name, form_name)
    trunk = _trunk(random, species, form, height)
    small = math.pow(min(form.height, 1), 0.4)  # a small plant has its branches closer together
    crown = _rosette if species.crown.rosette else _branched
    boughs, seats = crown(random, species, form, trunk, small)
    upward = 0.4 * bool(species.spray.shoots)  # some of a spray's shoots always point up
    rise = np.clip(seats.axes()[0][:, 2] + upward, 0.3, 1.1)
    tops = seats.place[:, 2] + rise * seats.size * species.spray.length
    fit = height / max(tops.max(), trunk.paths[0, -1, 2])

    def fitted(points: Array) -> Array:
        level = np.maximum(points[..., 2:] * fit, 0)
        return np.asarray(points * fit + DOWNWIND * (species.swept / height) * level * level)

    wood = tuple(Stems(fitted(each.paths), each.radii * fit) for each in (trunk, *boughs))
    roots = _roots(random, wood[0], species.kind != "shrub")
    return Skeleton(wood, roots, Seats(fitted(seats.place), seats.rotation, seats.size * fit))


def _branched(
    random: Generator, species: Species, form: GrowthForm, trunk: Stems, small: float
) -> tuple[list[Stems], Seats]:
    """A crown of limbs and their branches, and the sprays on the finest of them."""
    limbs, stubs = _limbs(random, species, form, species.height * form.height, trunk)
    leafy, crook = [limbs], species.trunk.crook * form.crook * LIMB_CROOK
    for rule in species.branches:
        closer = replace(rule, spacing=rule.spacing * small / math.sqrt(min(form.limbs * 1.2, 1)))
        leafy.append(shoots(random, leafy[-1], closer, 4, crook + 0.03))
    return [*leafy, stubs], _seats(random, species, leafy, small)


def _rosette(
    random: Generator, species: Species, form: GrowthForm, trunk: Stems, small: float
) -> tuple[list[Stems], Seats]:
    """A crown of fronds, with no wood. The oldest hang lowest, and the youngest stand upright."""
    count = round(species.crown.limbs * form.limbs)
    youth = (np.arange(count) + random.random(count)) / count
    rise = np.radians(np.interp(youth, (0, 1), species.crown.rise))
    turn = np.arange(count) * GOLDEN_ANGLE + random.normal(0, 0.2, count)
    places = trunk.paths[0, -1] - UP * (1 - youth[:, None]) * trunk.radii[0, -1] * 3
    sizes = small * (1 - species.crown.ragged * random.random(count)) * (1 - 0.25 * youth**2)
    return [], Seats(places, np.stack([random.normal(0, ROLL, count), -rise, turn], -1), sizes)


def _trunk(random: Generator, species: Species, form: GrowthForm, height: float) -> Stems:
    trunk = species.trunk
    top = trunk.top + (1 - trunk.top) * form.shed * (species.kind != "shrub")
    share = np.concatenate([[0, 0, 0.012, 0.03], np.linspace(0.07, 1, 13)])
    stray = wander(random, 1, len(share))[0] + random.normal(0, 0.8, 3) * share[:, None]
    stray[1:-1] = (stray[:-2] + stray[1:-1] + stray[2:]) / 3
    stray *= (
        np.minimum(share * 5, 1)[:, None] * (1, 1, 0) * trunk.crook * form.crook * math.sqrt(top)
    )
    stray += DOWNWIND * (trunk.lean * form.crook * share * (2 - share))[:, None]
    path = (stray + share[:, None] * UP * top) * height
    path[0, 2] = -FOOTING * height
    # A palm is as stout as it will ever be before it grows tall.
    radius = trunk.radius * form.girth * (species.height if species.crown.rosette else height)
    flare = FLARE * portable.exp(-np.maximum(path[:, 2], 0) / (radius * 2))
    taper = 1 - portable.power(share, 1.15) * (0.45 + 0.52 * top) * trunk.taper
    return Stems(path[None], (radius * (taper + flare))[None])


def _on_trunk(trunk: Stems, z: Array) -> Array:
    spine = trunk.paths[0]
    return np.stack([np.interp(z, spine[:, 2], spine[:, axis]) for axis in range(3)], axis=-1)


def _roots(random: Generator, trunk: Stems, has_any: bool) -> Stems:
    """Buttresses that leave the trunk and dive, so that more of them shows on the downhill side."""
    count, radius = ROOTS * has_any, trunk.radii[0, 1] / (1 + FLARE)
    out = compass((np.arange(count) + random.uniform(0, 0.7, count)) * math.tau / ROOTS)
    reach = np.array((0.2, 0.75, 1.35, 2.3, 3.8)) * random.uniform(0.8, 1.2, (count, 1))
    level = np.array((2.4, 0.9, 0.15, -0.4, -2.2))
    paths = out[:, None] * reach[..., None] * radius + _on_trunk(trunk, level * radius)
    paths[..., 2] = level * radius
    radii = np.array((0.45, 0.5, 0.42, 0.3, 0.15)) * random.uniform(0.8, 1.1, (count, 1))
    return Stems(paths, radii * radius)


def _outline(crown: Crown, base: float, spots: Array) -> tuple[Array, Array]:
    """The radius and the height of spots on a crown, which are spread evenly over its surface."""
    t = portable.sin(np.linspace(0, math.pi / 2, 65))
    above = np.maximum(t - crown.widest, 0) / (1 - crown.widest)
    below = np.maximum(crown.widest - t, 0) / crown.widest
    dome = portable.power(1 - portable.power(above, crown.fullness), 1 / crown.fullness)
    shape = dome * (1 - 0.4 * below**2)
    radius, level = shape * crown.radius, base + (1 - base) * t
    area = np.cumsum(np.hypot(np.gradient(radius), np.gradient(level)) * (shape + 0.6))
    return np.interp(spots * area[-1], area, radius), np.interp(spots * area[-1], area, level)


def _limbs(
    random: Generator, species: Species, form: GrowthForm, height: float, trunk: Stems
) -> tuple[Stems, Stems]:
    """The living limbs, and the stubs of those that were shed."""
    crown, count = species.crown, round(species.crown.limbs * form.limbs)
    spots = np.append((np.arange(count - 1) + random.random(count - 1)) / (count - 1), 1)
    young = min(form.height / 0.8, 1)  # a sapling has limbs nearly down to the ground
    radius, level = _outline(crown, crown.base * math.pow(young, 0.6), spots)
    short = 1 - np.minimum(crown.ragged * form.ragged, 0.8) * portable.power(
        random.random(count), 1.5
    )
    reach = radius * form.spread * short * height
    spine = trunk.paths[0, 1:]
    rise = np.radians(np.interp(spots, (0, 1), crown.rise))
    lowest = max(species.trunk.fork * young * (1 + form.shed * 2), 0.01) * height
    foot = level * height - np.maximum(reach, 0.03 * height) * portable.tan(rise)
    foot = np.clip(
        foot, lowest * (1 + spots), spine[-1, 2] * (0.7 + 0.3 * portable.power(spots, 0.1))
    )
    start = _on_trunk(trunk, foot)
    out = compass(np.arange(count) * GOLDEN_ANGLE + random.normal(0, 0.3, count))
    tip = _on_trunk(trunk, level * height) + out * reach[:, None]
    tip[:, 2] = level * height
    is_shed = (spots < form.shed) & (species.kind != "shrub")
    chord = (tip - start) * np.where(is_shed, random.uniform(0.1, STUB, count), 1)[:, None]
    # Branches and sprays go on past a limb's tip, so it stops short of the outline.
    chord /= 1 + sum(rule.length for rule in species.branches) * TIP_SHOOTS
    chord *= np.maximum(1 - species.spray.length * young * 0.5 / norm(chord), 0.6)[:, None]
    length, points = norm(chord), 5 if crown.limbs > 50 else 8
    t = np.linspace(0, 1, points)[:, None]
    bow = UP * (4 * t * (1 - t) * crown.arch) * (reach / np.maximum(length, reach))[:, None, None]
    stray = wander(random, count, points) * (species.trunk.crook * form.crook * LIMB_CROOK + 0.012)
    paths = start[:, None] + chord[:, None] * t + (bow + stray) * length[:, None, None]
    # A trunk's cross-section is shared between its limbs, by their lengths.
    girth = trunk.radii[0, 1] / (1 + FLARE) * np.sqrt(1.5 * length**2 / (length**2).sum())
    girth = np.minimum(girth, np.interp(foot, spine[:, 2], trunk.radii[0, 1:]) * 0.8)
    limbs = Stems(paths, tapered(np.maximum(girth, 0.004), points))
    return limbs.only(~is_shed), limbs.only(is_shed)


def _seats(random: Generator, species: Species, leafy: list[Stems], small: float) -> Seats:
    """Sprays along the finest branches. Those on a short branch are smaller."""
    spray, stems = species.spray, leafy[-1]
    size = small * np.clip(stems.lengths / spray.length * 0.3 + 0.62, 0, 1.2)
    found = buds(random, stems, spray.seat, size)
    count = len(found.stem)
    hang = spray.seat.droop * random.uniform(0.3, 1.7, count) * np.where(found.share < 1, 1, 0.5)
    x, y, z = unit(found.heading - UP * hang[:, None]).T
    angles = random.normal(0, ROLL, count), -portable.arcsin(z), portable.arctan2(y, x)
    sizes = size[found.stem] * random.uniform(0.8, 1.2, count)
    return Seats(found.place, np.stack(angles, axis=-1), sizes)
