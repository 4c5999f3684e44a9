"""Hypothesis strategies, derived from the settings' declarations."""

from hypothesis import strategies as st

from valuenoise_addon.core import FADES, Material, Noise
from valuenoise_addon.core.materials.looks import LOOKS
from valuenoise_addon.core.noise import layers
from valuenoise_addon.core.noise.lattice import OptionalTable
from valuenoise_addon.core.noise.patterns import PATTERNS
from valuenoise_addon.core.settings import Group, declared, kinds

COLOR = st.tuples(*[st.floats(0, 1)] * 3)


def values(kind):
    """Any value that a kind of setting allows."""
    match kind:
        case kinds.Number():
            return st.sampled_from([kind.low, kind.high]) | st.floats(kind.low, kind.high)
        case kinds.Whole():
            return st.integers(kind.low, kind.high)
        case kinds.Flag():
            return st.booleans()
        case kinds.Choice():
            return st.sampled_from(kind.names)
        case kinds.PerAxis():
            return st.lists(values(kind.number), min_size=1, max_size=4)
        case kinds.Color():
            return COLOR
        case kinds.Ramp():
            return st.lists(st.tuples(st.floats(0, 1), COLOR), min_size=2, max_size=5)
        case layers.LayerList():
            pair = st.tuples(values(layers.WAVELENGTH), st.floats(1e-6, layers.AMPLITUDE.high))
            return values(layers.COUNT) | st.lists(pair, min_size=1, max_size=16)
        case OptionalTable():
            return st.none() | st.none() | st.lists(st.floats(0, 1), min_size=1, max_size=5)
        case Group():
            return anything(kind.of)


def anything(cls, **fixed):
    """Settings from anywhere in their ranges."""
    plain = {name: item.kind for name, item in declared(cls).items() if not item.kind.is_data}
    free = {name: values(kind) for name, kind in plain.items() if name not in fixed}
    return st.fixed_dictionaries(fixed, optional=free).map(lambda given: cls(**given))


def usual_noises(patterns=tuple(PATTERNS), **fixed):
    """Noises whose finest layer float32 can still resolve."""
    usual = {
        "pattern": st.sampled_from(patterns),
        "seed": st.integers(0, 2**31 - 1),
        "frequency": st.floats(0.1, 20),
        "layers": st.integers(1, 6),
        "lacunarity": st.floats(1.2, 2.6),
        "gain": st.floats(0, 1),
        "fade": st.sampled_from(list(FADES)),
        "offset": st.lists(st.floats(-50, 50), min_size=1, max_size=4),
        "stretch": st.lists(st.floats(0.25, 3), min_size=1, max_size=4),
        "period": st.lists(st.just(0) | st.floats(0.5, 4), min_size=1, max_size=4),
    }
    return st.builds(Noise, **usual | fixed)


def any_material(looks, **fixed):
    """A material of one of these looks. A piece has a usable size, and a volume has no layout."""
    side = st.just(0) | st.floats(0.001, declared(Material)["piece_length"].kind.high)

    def of(look):
        solid = {"layout": st.just("none"), "form": st.just("solid")} if LOOKS[look].volume else {}
        sides = {"piece_length": side, "piece_width": side}
        return anything(Material, look=st.just(look), colors=st.just(()), **sides | solid | fixed)

    return st.sampled_from(list(looks)).flatmap(of)
