"""The one exception that users are meant to read, and the wording of its messages."""

import difflib
import reprlib
from collections.abc import Iterable

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 60
_BRIEF.maxlevel = 2


class ValueNoiseError(ValueError):
    """Bad input, in one line that names the setting, its value and the way out."""


def readable(error: ValueNoiseError | MemoryError) -> ValueNoiseError:
    """Any failure that a user can mend, as a message."""
    if isinstance(error, ValueNoiseError):
        return error
    return ValueNoiseError("there is not enough memory; lower the resolution, or use tiles")


def refusal(name: str, value: object, reason: str) -> ValueNoiseError:
    """Word an error as "<name> is <value>, but <reason>"."""
    return ValueNoiseError(f"{name} is {brief(value)}, but {reason}")


def brief(value: object) -> str:
    """Show any value on one short line."""
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    if isinstance(value, float):
        return f"{value:.8g}"
    return " ".join(_BRIEF.repr(value).split())


def nearest(word: object, known: Iterable[str]) -> str | None:
    """The known name that `word` may be a misspelling of."""
    return next(iter(difflib.get_close_matches(brief(word).strip("'").lower(), known, n=1)), None)


def suggestion(word: object, known: Iterable[str]) -> str:
    """Point to the known name that is nearest to `word`, and list them all."""
    names = list(known)
    near = nearest(word, names)
    hint = f"did you mean {near!r}? The" if near else "the"
    return f"{hint} choices are {', '.join(names)}"
