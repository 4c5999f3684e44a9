"""The models of erosion. Each is a short list of stages, and `model_for` chooses between them."""

from collections.abc import Callable, Iterator

from ..settings import Erosion, History
from ..sources.heightmap import HeightmapSource
from ..sources.source import SampleSource, Source
from ..stage import WorldStage
from .erode import Erode
from .fans import SpreadFans
from .forms import ErodeForms
from .geology import Geology, WeatherBeds
from .ice import Glaciate
from .limits import HoldForms
from .plains import WearDown
from .sediment import FillHollows
from .traces import InferMasks

Model = Callable[[Source, Erosion, History], Iterator[WorldStage]]


def model_for(source: Source, erosion: Erosion, history: History) -> Model:
    """The model that these settings ask for."""
    if erosion.amount:
        return form_keeping if erosion.keep_forms else free
    needs_masks = erosion.gullies or history.beds or history.ice or history.fans
    needs_masks = needs_masks or history.plains
    return inferred if needs_masks or isinstance(source, HeightmapSource) else uneroded


def uneroded(source: Source, erosion: Erosion, history: History) -> Iterator[WorldStage]:
    """The source as it is, with no masks of erosion."""
    yield SampleSource(source)


def inferred(source: Source, erosion: Erosion, history: History) -> Iterator[WorldStage]:
    """The source is taken to be eroded already, and its masks are inferred from its shape."""
    yield SampleSource(source)
    yield InferMasks(source)
    yield from _history(source, history)


def free(source: Source, erosion: Erosion, history: History) -> Iterator[WorldStage]:
    """Rivers cut the source down to their own slopes. Only ice leaves hollows."""
    yield Erode(source, erosion.replace(gullies=0), Geology.of(history), erosion.gullies > 0)
    yield from _history(source, history)
    if not history.ice and (erosion.gullies or history.beds or history.fans):
        yield FillHollows(source)


def form_keeping(source: Source, erosion: Erosion, history: History) -> Iterator[WorldStage]:
    """Rivers cut valleys, but the source's summits, plains and hollows stay."""
    yield ErodeForms(source, erosion.replace(gullies=0), Geology.of(history), erosion.gullies > 0)
    yield from _history(source, history)
    yield HoldForms(erosion.keep_forms)


def _history(source: Source, history: History) -> Iterator[WorldStage]:
    if history.beds:
        yield WeatherBeds(source, Geology.of(history))
    if history.ice:
        yield Glaciate(source, history.ice)
    if history.fans:
        yield SpreadFans(source, history.fans)
    if history.plains:
        yield WearDown(source, history.plains)
