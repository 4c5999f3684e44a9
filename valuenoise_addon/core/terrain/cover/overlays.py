"""What guides and farms change in the land's layers: ash, lava, level beds and crops.

Each is a product with its mask, so at 0 the layers stay as they are, and Cycles drops its nodes.
"""

import numpy as np

from .inputs import Brush, Named, SurfacePoint, SwatchValues, Tint

_SANDSTONE: Tint = (1.55, 1.25, 0.95)
_SHALE: Tint = (1.12, 0.98, 0.82)
"""What the pale beds do to the colours of rock and of scree."""

_ASH, _CINDERS, _LAVA = (0.075, 0.068, 0.066), (0.1, 0.062, 0.046), (0.02, 0.019, 0.02)
"""The linear colours of a volcano."""


def deposits(brush: Brush, site: SurfacePoint, grain: SwatchValues, opacities: Named) -> Named:
    """A volcano's ash is scree, and its lava bare rock. Level beds are rock where steep."""
    weigh, ramp = brush.weigh, brush.ramp
    wild = 1 - site.painted_grass
    volcanic = weigh(0, (weigh(wild, (grain.ragged, 0.8), (grain.stones, 0.3)), site.volcanic))
    ash = ramp(volcanic, 0.22, 0.42)
    lava = ramp(volcanic, 0.76, 0.8) * ramp(site.volcanic, 0.62, 0.7)
    steep = weigh(0, (weigh(site.slope, (grain.ragged, 0.25), (grain.ledge, -0.16)), site.beds))
    fallen = np.maximum(ash, ramp(steep * wild, 0.4, 0.48))
    rock = opacities["rock"] * (1 - ash * ramp(site.slope, 0.8, 0.74) * (1 - site.painted_rock))
    return {
        "scree": np.maximum(opacities["scree"], fallen),
        "rock": np.maximum(rock, np.maximum(lava, ramp(steep * wild, 0.7, 0.72))),
        "snow": opacities["snow"] * (1 - lava * (1 - site.painted_snow)),
        "ash": ash,
        "cinders": ash * ramp(weigh(grain.broad, (site.convex, 1), (site.wear, -0.2)), -0.15, 0.3),
        "bedded": site.beds * opacities["band"],
    }


def overlaid(brush: Brush, opacities: Named, colors: Named) -> Named:
    """The colours of those layers that a crop or a deposit changes."""
    mix, tint, ash, bedded = brush.mix, brush.tint, opacities["ash"], opacities["bedded"]
    scree = mix(tint(colors["scree"], _SHALE, bedded), _ASH, ash)
    return {
        "ground": mix(colors["ground"], opacities["crop_color"], opacities["crop"]),
        "scree": mix(scree, _CINDERS, opacities["cinders"]),
        "rock": mix(tint(colors["rock"], _SANDSTONE, bedded), _LAVA, ash),
    }
