"""Files that appear whole and together, or not at all."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path
from types import TracebackType
from typing import BinaryIO, ClassVar, Self

from ..errors import ValueNoiseError


class AtomicFiles:
    """Writes drafts beside their targets, and swaps them in only if the `with` block ends well."""

    _under_way: ClassVar[set[Path]] = set()
    """The targets of every open block. Of two drafts for one target, the first would be lost."""

    def __init__(self) -> None:
        self._drafts: dict[Path, Path] = {}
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
        target = Path(os.path.realpath(path))
        if target.exists() and not target.is_file():
            raise OSError(errno.EISDIR, "it is a folder or a device")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "it is read-only")
        if target in self._under_way:
            raise OSError(errno.EBUSY, "another file is being written under that name")
        self._folders[:0] = [folder for folder in target.parents if not folder.exists()]
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{secrets.token_hex(6)}.draft{target.suffix}")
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
            raise ValueNoiseError(
                f"the output {str(self._latest)!r} can't be written: {error.strerror or error}; "
                "choose another place, or make room there"
            ) from None

    def _commit(self) -> None:
        for stream in self._streams:
            stream.close()  # a full disk may only show now, so all close before any is swapped
        for target, draft in self._drafts.items():
            self._latest = target
            draft.replace(target)
        self._folders.clear()

    def _discard(self) -> None:
        self._under_way.difference_update(self._drafts)
        for clean_up in (
            *(stream.close for stream in self._streams),
            *(draft.unlink for draft in self._drafts.values()),
            *(folder.rmdir for folder in self._folders),
        ):
            with contextlib.suppress(OSError):
                clean_up()
