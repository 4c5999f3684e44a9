"""Files of text, in whatever encoding and with whichever decimal mark they were saved."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

import numpy as np

from ...arrays import Array
from ...errors import ValueNoiseError, brief

CHUNK = 2**20
"""How many characters are read at once."""


def open_text(path: Path) -> TextIO:
    """Open UTF-8, UTF-16 or UTF-32. Other encodings agree with UTF-8 on all that we read."""
    with path.open("rb") as stream:
        start = stream.read(4)
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        encoding = "utf-32"
    elif start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        encoding = "utf-16"
    elif 0 in start[:2]:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    return path.open(encoding=encoding, errors="replace")


def short_text(path: Path) -> str:
    """The start of a file that should be small."""
    with open_text(path) as text:
        return text.read(CHUNK).rstrip("\x1a")


def number(word: str) -> float:
    """A lone number, which may have a decimal comma."""
    return float(word.replace(",", ".").replace("−", "-"))


def chunks(text: TextIO, start: str, line: int, breaks: str) -> Iterator[tuple[int, str]]:
    """The rest of a text, cut after one of the `breaks`. Each piece comes with its line number."""
    while more := text.read(CHUNK):
        start += more
        cut = max(map(start.rfind, breaks)) + 1 or len(start)
        yield line, start[:cut]
        line, start = line + start.count("\n", 0, cut), start[cut:]
    yield line, start.rstrip("\x1a")  # the mark that ended a file under DOS


def numbers(line: int, chunk: str, decimal_commas: bool) -> Array:
    """All the numbers in a piece of text that begins on this line."""

    def parsed(words: str) -> Array:
        plain = (words.replace(",", ".") if decimal_commas else words).replace("−", "-")
        return np.fromiter(map(float, plain.split()), np.float64)

    try:
        return parsed(chunk)
    except ValueError:
        for word in re.finditer(r"\S+", chunk):
            try:
                parsed(word[0])
            except ValueError:
                line += chunk.count("\n", 0, word.start())
                raise ValueNoiseError(
                    f"line {line} has {brief(word[0])}, where a number such as 1250.5 belongs"
                ) from None
        raise
