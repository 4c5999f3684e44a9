"""Which of a land's results a change of settings affects, by what the stages declare."""

from collections.abc import Collection

from ..arrays import Array
from ..steps import finish
from .description import Description
from .land import MASK, masks_of, results
from .pipeline import run_window
from .stage import Fields, World, origins
from .stages import pipeline_of, window_of


def stale(before: Description, after: Description) -> frozenset[str]:
    """The results that may differ, appear or vanish: "heights", "water", and the masks by name.

    The water and its mask share a name, and change together. If the samples move, all is stale.
    """
    numbers: dict[object, int] = {}
    pipelines = pipeline_of(before), pipeline_of(after)
    old, new = (results(origins(pipeline.stages, numbers)) for pipeline in pipelines)
    moved = (window_of(before), before.size) != (window_of(after), after.size)
    changed = {name for name in old | new if moved or old.get(name) != new.get(name)}
    remade = (stage for stage in pipelines[1].window_stages if changed.intersection(stage.gives))
    if "water" not in changed and any(not n.startswith(MASK) for s in remade for n in s.reads):
        changed.add("heights")  # that mask is made of fields that only a whole build has
    return frozenset(name.removeprefix(MASK) for name in changed)


def refreshed(after: Description, masks: Fields, names: Collection[str]) -> dict[str, Array]:
    """A whole land's masks, with the stale ones worked out again from the others, or dropped."""
    if "heights" in names:
        raise ValueError("the heights are stale, so the land must be built again")
    pipeline, wanted = pipeline_of(after), {MASK + name for name in names}
    stages = [stage for stage in pipeline.window_stages if wanted.intersection(stage.gives)]
    kept = {MASK + name: mask for name, mask in masks.items() if name not in names}
    return masks_of(finish(run_window(stages, World(pipeline.grid), window_of(after), kept)))
