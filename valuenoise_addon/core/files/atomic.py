"""Files that appear whole and together, or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import TracebackType
from typing import BinaryIO, ClassVar, Self

from ..errors import ValueNoiseError, refusal

_ELSEWHERE = "choose another place"
_ADVICE: dict[int | None, str] = {
    errno.ENOSPC: f"make room there, or {_ELSEWHERE}",
    errno.EACCES: f"close any program that has it open, or {_ELSEWHERE}",
}


def _temporary_path(target: Path, role: str) -> Path:
    return target.with_name(f".{secrets.token_hex(6)}.{role}{target.suffix}")


_inputs: list[Path] = []


@contextlib.contextmanager
def sparing(inputs: Iterable[Path]) -> Iterator[None]:
    """Within this block no file may take the place of these, under any of their names."""
    before = len(_inputs)
    _inputs.extend(path for path in inputs if path.exists())
    try:
        yield
    finally:
        del _inputs[before:]


def check_no_input(path: Path) -> None:
    """Refuse an output that is being spared."""
    if _inputs and path.exists() and any(map(path.samefile, _inputs)):
        raise refusal("the output", str(path), "that is also an input; use another name")


class AtomicFiles:
    """Writes drafts beside their targets, and swaps them in unless the `with` block raises."""

    _under_way: ClassVar[set[Path]] = set()
    """The targets of every open block. Of two drafts for one target, the first would be lost."""

    def __init__(self) -> None:
        self._drafts: dict[Path, Path] = {}
        self._backups: dict[Path, Path] = {}
        self._streams: list[BinaryIO] = []
        self._folders: list[Path] = []
        self._latest = Path()

    def __enter__(self) -> Self:
        return self

    def draft(self, path: Path) -> Path:
        """An empty file that will become `path`. Missing folders are made."""
        self._latest = path
        if "\0" in str(path):
            raise OSError(errno.EINVAL, "its name holds a null character")
        check_no_input(path)
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise OSError(errno.EISDIR, "it is a folder or a device")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EROFS, "it is read-only")
        if target in self._under_way:
            raise OSError(errno.EBUSY, "another file is being written under that name")
        self._folders[:0] = [folder for folder in target.parents if not folder.exists()]
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = _temporary_path(target, "draft")
        self._drafts[target] = draft
        self._under_way.add(target)
        draft.touch(exist_ok=False)
        if target.exists():
            shutil.copymode(target, draft)
        return draft

    def open(self, path: Path) -> BinaryIO:
        """A stream to the draft of `path`."""
        self._streams.append(self.draft(path).open("wb"))
        return self._streams[-1]

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        try:
            if error is None:
                self._commit()
        except OSError as failure:
            error = failure
        finally:
            self._discard()
        if isinstance(error, OSError):
            cause = f"{error.strerror or error}; {_ADVICE.get(error.errno, _ELSEWHERE)}"
            raise ValueNoiseError(
                f"the output {str(self._latest)!r} can't be written: {cause}"
            ) from None

    def _commit(self) -> None:
        for stream in self._streams:
            stream.close()  # a full disk may only show now, so all close before any is swapped
        for target in list(self._drafts)[:-1]:  # the last swap is never undone
            if target.exists():
                self._back_up(target)
        swapped: list[Path] = []
        try:
            for target, draft in self._drafts.items():
                self._latest = target
                draft.replace(target)
                swapped.append(target)
        except BaseException:
            self._put_back(swapped)
            raise
        self._folders.clear()

    def _back_up(self, target: Path) -> None:
        self._latest = target
        self._backups[target] = backup = _temporary_path(target, "backup")
        if os.name != "nt":  # there, a second name for a locked file could not be removed again
            with contextlib.suppress(OSError):
                backup.hardlink_to(target)
        if not backup.exists():
            shutil.copy2(target, backup)

    def _put_back(self, swapped: list[Path]) -> None:
        """Undo some swaps. A backup that can't go back is left, since it is the only copy."""
        for target in swapped:
            with contextlib.suppress(OSError):
                if target in self._backups:
                    self._backups.pop(target).replace(target)
                else:
                    target.unlink()

    def _discard(self) -> None:
        self._under_way.difference_update(self._drafts)
        for clean_up in (
            *(stream.close for stream in self._streams),
            *(spare.unlink for spare in (*self._drafts.values(), *self._backups.values())),
            *(folder.rmdir for folder in self._folders),
        ):
            with contextlib.suppress(OSError):
                clean_up()
