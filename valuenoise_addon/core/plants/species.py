"""The table of species, and that of the forms which each can take."""

from .traits import Bark, Branching, Crown, Foliage, GrowthForm, Leaf, Niche, Species, Spray, Trunk

FORMS = {
    "mature": GrowthForm(),
    "young": GrowthForm(height=0.28, spread=1.15, girth=0.7, limbs=0.7, crook=0.8),
    "old": GrowthForm(1.15, spread=1.3, girth=1.35, limbs=0.9, crook=1.6, ragged=1.7, shed=0.14),
    "crowded": GrowthForm(1.05, spread=0.84, girth=0.9, limbs=0.85, ragged=1.3, shed=0.4),
    "dead": GrowthForm(
        0.85, spread=0.95, girth=1.3, limbs=0.75, crook=1.6, ragged=2.2, alive=False
    ),
}
"""A crowded tree has grown up inside a wood, and has lost its lower limbs to the shade."""

DEAD_WOOD = Bark("#968f84", "#4a433c", "#80786e", grain=(20, 0.8), cracks=0.7)

_OVAL, _TOOTHED = (0.85, 1, 0.7), (1, 0.8, 0.4)
_LOBED, _NARROW = (0.45, 0.3, 0.85, 0.5, 1, 0.55, 0.6), (1, 0.8)

SPECIES = {
    "spruce": Species(
        "conifer", 22, Trunk(0.012, crook=0.004),
        Crown(0.215, 0.05, 0.08, 1.16, limbs=160, rise=(-24, 28), arch=-0.11, ragged=0.3), (),
        Spray(
            1.05, (Branching(0.055, 0.08, 48, 0.85, 0.25, 0.5), Branching(0.1, 0.25, 42, 0.8, 0.2)),
            Leaf(0.034, 0.0095, Branching(0.0038, 0, 55, 0.2)),
            Branching(0.36, 0.2, 48, 0.9, 0.5), droop=0.16,
        ),
        Foliage("#39532e", "#44602d", "#39532e", deciduous=False, translucency=0.4),
        Bark("#75655a", "#3a2e27", "#54432f", grain=(20, 9), cracks=0.7),
        Niche(altitude=(1, 0.6), shelter=(0.7, 1.2)),
    ),
    "pine": Species(
        "conifer", 20, Trunk(0.014, 0.95, crook=0.016),
        Crown(0.27, 0.44, 0.4, 2.2, limbs=32, rise=(-6, 42), arch=-0.08, ragged=0.45),
        (Branching(0.42, 0.4, 52, 0.85, -0.2, 0.5),),
        Spray(
            0.9, (Branching(0.07, 0.25, 48, 0.45, -0.35, 0.65), Branching(0.17, 0.4, 40, 0, -0.3)),
            Leaf(0.08, 0.007, Branching(0.0022, 0.35, 48)),
            Branching(0.34, 0.4, 50, 0.7, -0.25), droop=-0.15,
        ),
        Foliage("#3b5436", "#4c6838", "#4a6038", deciduous=False, translucency=0.5),
        Bark("#7d6a5e", "#33271f", "#9c6a45", grain=(9, 2.2), matures=0.24),
        Niche(slope=(0.7, 1.6), wetness=(1, 0.4)),
    ),
    "larch": Species(
        "conifer", 22, Trunk(0.013, crook=0.008),
        Crown(0.24, 0.16, 0.15, 1.35, limbs=90, rise=(-10, 22), arch=-0.13, ragged=0.45), (),
        Spray(
            1.05, (Branching(0.07, 0.08, 58, 0.7, 0.75, 0.6), Branching(0.17, 0.25, 40, 0.3, 0.6)),
            Leaf(0.036, 0.007, Branching(0.004, 0, 70)),
            Branching(0.3, 0.2, 55, 0.9, 0.45), droop=0.25,
        ),
        Foliage("#486236", "#6c8a38", "#9c8226", translucency=0.8),
        Bark("#7d675a", "#3d2a22", "#5c5040", grain=(10, 1.8)),
        Niche(altitude=(0.1, 2.5), shelter=(1.3, 0.7)),
    ),
    "birch": Species(
        "broadleaf", 16, Trunk(0.0105, 0.95, 0.2, crook=0.018),
        Crown(0.25, 0.28, 0.35, 1.8, limbs=34, rise=(22, 62), arch=0.17, ragged=0.35),
        (Branching(0.55, 0.35, 45, 0.2, 0.4, 0.42),),
        Spray(
            1.1, (Branching(0.1, 0.1, 38, 0.2, 0.65, 0.65),),
            Leaf(0.07, 0.056, Branching(0.026, 0.1, 55, 0, 0.8), _TOOTHED),
            Branching(0.42, 0.35, 45, 0.2, 0.75), droop=0.4,
        ),
        Foliage("#486232", "#6c8a34", "#ac9028"),
        Bark("#d6d2c6", "#26221f", "#3f2f29", grain=(5, 15), cracks=0, matures=0.045),
        Niche(wetness=(1, 3), shelter=(1.6, 0.5)),
    ),
    "oak": Species(
        "broadleaf", 17, Trunk(0.024, 0.58, 0.17, crook=0.036),
        Crown(0.46, 0.26, 0.3, 2.5, limbs=24, rise=(10, 65), arch=0.07, ragged=0.3),
        (Branching(0.8, 0.35, 55, 0.3, -0.1, 0.42),),
        Spray(
            1.1, (Branching(0.11, 0.2, 55, 0.5, -0.1, 0.6), Branching(0.2, 0.35, 50, 0.4)),
            Leaf(0.125, 0.08, Branching(0.04, 0.25, 58, 0.55, 0.1), _LOBED),
            Branching(0.42, 0.35, 55, 0.4, -0.05),
        ),
        Foliage("#3f582c", "#667e30", "#7a5e26"),
        Bark("#756a5b", "#2e2820", "#4f4538", grain=(13, 1.5)),
        Niche(altitude=(1.3, 0.1), shelter=(1.4, 0.7)),
    ),
    "beech": Species(
        "broadleaf", 21, Trunk(0.018, 0.8, 0.16, crook=0.012),
        Crown(0.31, 0.2, 0.4, 2.2, limbs=34, rise=(18, 66), arch=0.12),
        (Branching(0.8, 0.35, 48, 0.8, 0.12, 0.4),),
        Spray(
            1.35, (Branching(0.11, 0.15, 48, 0.95, 0.1, 0.55), Branching(0.2, 0.3, 45, 0.95)),
            Leaf(0.1, 0.07, Branching(0.04, 0.1, 52, 0.7, 0.3), _OVAL),
            Branching(0.52, 0.3, 48, 0.85, 0.2),
        ),
        Foliage("#425c2c", "#6c8c32", "#8a5620"),
        Bark("#716f66", "#50544a", "#57504a", grain=(4, 7), cracks=0),
        Niche(altitude=(1.2, 0.2), wetness=(1, 0.3), shelter=(0.4, 1.6)),
    ),
    "willow": Species(
        "broadleaf", 13, Trunk(0.028, 0.5, 0.14, crook=0.035),
        Crown(0.5, 0.36, 0.2, 2.4, limbs=18, rise=(22, 66), arch=0.24),
        (Branching(0.7, 0.4, 50, 0.4, 0.35, 0.4),),
        Spray(
            2.2, (Branching(0.17, 0.03, 16, 0, 0.05, 0.7),),
            Leaf(0.135, 0.03, Branching(0.04, 0.05, 34), _NARROW),
            Branching(0.5, 0.3, 50, 0.3, 4), droop=0.03,
        ),
        Foliage("#546a44", "#788c3c", "#968e38"),
        Bark("#7a6f5e", "#332b22", "#7d7038", grain=(11, 1.2)),
        Niche(slope=(1, 0.05), wetness=(0, 150)),
    ),
    "juniper": Species(
        "conifer", 5, Trunk(0.036, 0.42, 0.05, crook=0.06),
        Crown(0.52, 0.2, 0.25, 2.1, limbs=20, rise=(15, 68), arch=-0.08, ragged=0.45),
        (Branching(0.27, 0.4, 50, 0.1, -0.3, 0.36),),
        Spray(
            0.5, (Branching(0.03, 0.15, 42, 0, -0.15, 0.55), Branching(0.055, 0.25, 40)),
            Leaf(0.026, 0.009, Branching(0.0055, 0.1, 30)),
            Branching(0.2, 0.35, 45, 0, -0.4), droop=-0.1,
        ),
        Foliage("#4a5a3a", "#52663a", "#586438", deciduous=False, translucency=0.4),
        Bark("#978878", "#4a3a2f", "#6a5646", grain=(26, 1.4), matures=0.025),
        Niche(altitude=(0.6, 1.5), slope=(0.7, 2)),
    ),
    "acacia": Species(
        "broadleaf", 7, Trunk(0.024, 0.36, 0.22, crook=0.04),
        Crown(0.66, 0.8, 0.15, 2.6, limbs=19, rise=(42, 70), arch=0.05, ragged=0.15),
        (Branching(0.3, 0.62, 60, 1, 0.3, 0.3),),
        Spray(
            0.75, (Branching(0.07, 0.15, 55, 0.9, 0, 0.6), Branching(0.13, 0.3, 50, 0.8)),
            Leaf(0.06, 0.022, Branching(0.017, 0.1, 65, 0.7), _NARROW),
            Branching(0.3, 0.66, 60, 1, 0.1), droop=0.05,
        ),
        Foliage("#505e38", "#5c7236", "#787838", deciduous=False),
        Bark("#75634f", "#33291f", "#5c4a3a", grain=(22, 3), matures=0.03),
        Niche(altitude=(1, 0.05), slope=(1, 0.1), wetness=(1, 8)),
    ),
    "hazel": Species(
        "shrub", 2.6, Trunk(0.012, 0.04),
        Crown(0.52, 0.3, 0.45, 2.2, limbs=20, rise=(60, 85), arch=0.1, ragged=0.3), (),
        Spray(
            0.62, (Branching(0.1, 0.15, 48, 0.8, 0.1, 0.6),),
            Leaf(0.085, 0.07, Branching(0.045, 0.15, 55, 0.7, 0.3), _OVAL),
            Branching(0.22, 0.3, 55, 0.3, 0.35),
        ),
        Foliage("#40592e", "#688634", "#9c842c"),
        Bark("#7a6a58", "#54463a", "#66543f", grain=(20, 50), cracks=0, matures=0.01),
        Niche(altitude=(1.5, 0.02), shelter=(1, 3)),
    ),
    "dwarf_pine": Species(
        "shrub", 1.6, Trunk(0.03, 0.04, crook=0.03),
        Crown(1.25, 0.2, 0.15, 2.6, limbs=36, rise=(30, 80), arch=-0.2, ragged=0.4), (),
        Spray(
            0.45, (Branching(0.06, 0.2, 45, 0, -0.4, 0.65),),
            Leaf(0.055, 0.006, Branching(0.0018, 0.25, 50)),
            Branching(0.15, 0.45, 50, 0.3, -0.5), droop=-0.15,
        ),
        Foliage("#3a5232", "#4e6c30", "#445e2f", deciduous=False, translucency=0.5),
        Bark("#665a50", "#332a24", "#57483a", grain=(50, 25), matures=0.01),
        Niche(altitude=(0.03, 2), wetness=(1, 0.2)),
    ),
    "gorse": Species(
        "shrub", 1.5, Trunk(0.018, 0.04, crook=0.03),
        Crown(0.9, 0.12, 0.25, 2.6, limbs=52, rise=(40, 85), arch=0.04, ragged=0.25), (),
        Spray(
            0.42, (Branching(0.035, 0.1, 32, 0, -0.2, 0.55),),
            Leaf(0.028, 0.007, Branching(0.0035, 0.05, 60)),
            Branching(0.11, 0.55, 55, 0, -0.25), droop=-0.05,
        ),
        Foliage("#4a5630", "#9c8c22", "#5c6030", deciduous=False, translucency=0.5),
        Bark("#756448", "#3f3425", "#5c5630", grain=(60, 10), matures=0.01),
        Niche(wetness=(1, 0.3), shelter=(1, 0.05)),
    ),
    "sagebrush": Species(
        "shrub", 1.2, Trunk(0.03, 0.1, crook=0.05),
        Crown(0.85, 0.2, 0.3, 2.4, limbs=32, rise=(30, 80), arch=-0.08, ragged=0.35), (),
        Spray(
            0.34, (Branching(0.03, 0.15, 34, 0, -0.3, 0.65),),
            Leaf(0.032, 0.012, Branching(0.009, 0.15, 42), (0.6, 1)),
            Branching(0.1, 0.5, 45, 0, -0.6), droop=-0.05,
        ),
        Foliage("#78846c", "#7c8e60", "#918c5c", deciduous=False, translucency=0.5),
        Bark("#857a6c", "#40372e", "#7a705e", grain=(70, 6), matures=0.01),
        Niche(),
    ),
    "palm": Species(
        "broadleaf", 15, Trunk(0.0135, 0.8, crook=0.012, taper=0.4, lean=0.15),
        Crown(0.3, 0.62, 0.5, 2, limbs=27, rise=(-18, 84), ragged=0.15, rosette=True), (),
        Spray(
            4.3, (), Leaf(1.05, 0.085, Branching(0.036, 0.14, 62, 1, 0.45), _NARROW, taper=0.6),
            Branching(1), droop=0.5,
        ),
        Foliage("#4e6c2a", "#5c7a2c", "#4e6c2a", deciduous=False, translucency=0.7),
        Bark("#968a78", "#5a4f42", "#7c8038", grain=(1.5, 11), cracks=0, matures=0.03),
        Niche(slope=(1, 0.1), shore=(0.015, 60)),
    ),
    "fig": Species(
        "broadleaf", 18, Trunk(0.026, 0.55, 0.08, crook=0.03),
        Crown(0.46, 0.16, 0.4, 2.6, limbs=24, rise=(8, 68), arch=0.1, ragged=0.25),
        (Branching(0.95, 0.4, 52, 0.4, -0.1, 0.4),),
        Spray(
            1.35, (Branching(0.16, 0.2, 52, 0.5, -0.1, 0.6),),
            Leaf(0.24, 0.125, Branching(0.055, 0.25, 55, 0.4, 0.25), _OVAL),
            Branching(0.52, 0.4, 55, 0.5, 0),
        ),
        Foliage("#3c5e28", "#4a6c28", "#3c5e28", deciduous=False, translucency=0.6),
        Bark("#5c584a", "#383a2c", "#484230", grain=(7, 1.2), cracks=0.2),
        Niche(shelter=(0.7, 1), shore=(1, 0.04)),
    ),
    "kapok": Species(
        "broadleaf", 24, Trunk(0.019, 0.8, 0.42, crook=0.012),
        Crown(0.42, 0.7, 0.2, 2.8, limbs=17, rise=(16, 52), arch=0.08, ragged=0.3),
        (Branching(1.1, 0.45, 55, 0.9, -0.1, 0.4),),
        Spray(
            1.6, (Branching(0.17, 0.2, 55, 0.8, -0.05, 0.6),),
            Leaf(0.24, 0.1, Branching(0.05, 0.25, 60, 0.6, 0.25), _NARROW),
            Branching(0.6, 0.4, 55, 0.9, -0.05),
        ),
        Foliage("#506c2e", "#668230", "#506c2e", deciduous=False),
        Bark("#868070", "#565848", "#6a6450", grain=(3, 5), cracks=0),
        Niche(altitude=(1.3, 0), slope=(1, 0.1), shore=(1, 0.02)),
    ),
    "dwarf_palm": Species(
        "shrub", 2.2, Trunk(0.035, 0.12, taper=0.2),
        Crown(0.9, 0.1, 0.5, 2, limbs=15, rise=(28, 88), ragged=0.3, rosette=True), (),
        Spray(
            2, (), Leaf(0.5, 0.05, Branching(0.022, 0.22, 52, 1, 0.2), _NARROW, taper=0.55),
            Branching(1), droop=0.34,
        ),
        Foliage("#44682a", "#56782c", "#44682a", deciduous=False, translucency=0.7),
        Bark("#6a5a44", "#3c3024", "#687436", grain=(12, 20), matures=0.02),
        Niche(shelter=(0.6, 1.5)),
    ),
    "sea_grape": Species(
        "shrub", 2, Trunk(0.018, 0.04, crook=0.03),
        Crown(0.85, 0.12, 0.25, 2.6, limbs=24, rise=(30, 82), arch=0.04, ragged=0.3), (),
        Spray(
            0.55, (Branching(0.14, 0.2, 48, 0.3, -0.2, 0.6),),
            Leaf(0.13, 0.12, Branching(0.055, 0.2, 60, 0.3), _OVAL),
            Branching(0.24, 0.4, 55, 0.2, -0.2),
        ),
        Foliage("#4c6c30", "#608030", "#4c6c30", deciduous=False, translucency=0.6),
        Bark("#847866", "#54483a", "#6c5c40", grain=(20, 30), cracks=0, matures=0.01),
        Niche(shore=(0.3, 3)),
    ),
    "hawthorn": Species(
        "broadleaf", 5, Trunk(0.032, 0.5, 0.24, crook=0.05, lean=0.1),
        Crown(0.5, 0.52, 0.3, 3, limbs=20, rise=(14, 60), arch=0.1, ragged=0.3),
        (Branching(0.3, 0.4, 52, 0.6, 0, 0.4),),
        Spray(
            0.55, (Branching(0.06, 0.2, 55, 0.5, 0, 0.6), Branching(0.11, 0.35, 50, 0.4)),
            Leaf(0.06, 0.042, Branching(0.024, 0.2, 58, 0.5, 0.1), _TOOTHED),
            Branching(0.2, 0.4, 55, 0.7, 0.1),
        ),
        Foliage("#445c2c", "#7c9048", "#7a5428"),
        Bark("#787064", "#36302a", "#4c4038", grain=(26, 4), matures=0.025),
        Niche(), swept=0.62,
    ),
    "blackthorn": Species(
        "shrub", 1.8, Trunk(0.018, 0.04, crook=0.04),
        Crown(0.8, 0.2, 0.4, 3, limbs=40, rise=(38, 85), arch=0.06, ragged=0.2), (),
        Spray(
            0.45, (Branching(0.05, 0.15, 55, 0.3, 0, 0.6),),
            Leaf(0.05, 0.028, Branching(0.016, 0.1, 55, 0.3, 0.1), _OVAL),
            Branching(0.13, 0.5, 55, 0.4, 0.1),
        ),
        Foliage("#46582e", "#8c9470", "#7c6c30"),
        Bark("#5c5248", "#2c2622", "#40362e", grain=(50, 15), matures=0.01),
        Niche(shelter=(1, 2)), swept=0.8,
    ),
}  # fmt: skip
