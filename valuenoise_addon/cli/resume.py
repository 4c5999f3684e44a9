"""Lets a tiled export resume where it stopped.

A hidden file beside the tiles has a line for each, with a digest of its files and of the code and
settings that made them. A tile is kept only if that digest still comes out the same.
"""

import contextlib
import hashlib
from collections.abc import Iterator, Sequence
from functools import partial
from typing import BinaryIO

from ..core import recipe
from ..core.export.job import ExportJob
from ..core.export.layout import Tile
from ..core.export.plan import ExportPlan
from ..core.export.write import Runner, Save
from ..core.files.atomic import AtomicFiles
from ..core.steps import Steps, part
from .build_id import BUILD_ID


class TileLog:
    """The record of one export's finished tiles."""

    def __init__(self, plan: ExportPlan) -> None:
        self.kept = 0
        self._plan = plan
        self._path = plan.path.with_name(f".{plan.path.name}.tiles")
        self._settings = f"{BUILD_ID} {plan.contents.export} {recipe.dumps(plan.terrain)}".encode()
        self._lines: list[bytes] = []

    def resume(self, run: Runner, job: ExportJob, tiles: Sequence[Tile], save: Save) -> Steps[None]:
        """Have `run` make those of the tiles that are not there yet."""
        recorded, missing = self._read(), []
        for tile in tiles:
            if recorded and (line := self._line(tile)) in recorded:
                self._lines.append(line)
            else:
                missing.append(tile)
            yield len(self._lines) / len(tiles)
        self.kept = len(self._lines)
        if missing:
            steps = run(job, missing, partial(self._recording, save))
            yield from part(steps, self.kept / len(tiles), 1)
        with AtomicFiles() as files:  # without the lines of earlier settings
            files.open(self._path).writelines(sorted(self._lines))

    @contextlib.contextmanager
    def _recording(self, save: Save, tile: Tile) -> Iterator[Sequence[BinaryIO]]:
        with save(tile) as streams:
            yield streams
        self._lines.append(self._line(tile))
        with contextlib.suppress(OSError), self._path.open("ab") as stream:
            stream.write(self._lines[-1])  # if this fails, the tile is only made again

    def _read(self) -> set[bytes]:
        with contextlib.suppress(OSError):
            if self._path.is_file():
                return set(self._path.read_bytes().splitlines(keepends=True))
        return set()

    def _line(self, tile: Tile) -> bytes:
        """A tile's line as its files are now, or nothing if one of them can't be read."""
        digest = hashlib.sha256(self._settings)
        try:
            for path in self._plan.paths(tile):
                if not path.is_file():
                    return b""
                with path.open("rb") as stream:
                    digest.update(hashlib.file_digest(stream, "sha256").digest())
        except OSError:
            return b""
        return f"{tile[0]} {tile[1]} {digest.hexdigest()[:32]}\n".encode()
