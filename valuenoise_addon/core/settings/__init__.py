"""Settings are declared once. Properties, flags, recipe keys and the reference derive from here."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from ..errors import ValueNoiseError, brief, refusal, suggestion
from .kinds import Kind, is_list

FORMAT = 3
"""The version of stored settings, in recipes and in .blend files alike."""


@dataclass(frozen=True)
class Setting:
    """One declaration. `applies` tells, from the other settings, whether it has any effect."""

    name: str
    default: Any
    kind: Kind
    help: str
    given_label: str
    applies: Callable[[Any], bool]

    @property
    def label(self) -> str:
        return self.given_label or title(self.name)

    def with_default(self, default: Any) -> "Setting":
        """The same setting, with another default."""
        return dataclasses.replace(self, default=default)


def setting(
    default: Any,
    kind: Kind,
    help: str,
    *,
    label: str = "",
    applies: Callable[[Any], bool] = lambda _: True,
) -> Any:
    """Declare a field of a `Settings` dataclass."""
    declared = {"kind": kind, "help": help, "given_label": label, "applies": applies}
    return dataclasses.field(default=kind.check("default", default), metadata=declared)


def title(name: str) -> str:
    """Turn an identifier into a label."""
    return name.replace("_", " ").title()


@dataclass(frozen=True)
class Settings:
    """A frozen description whose fields are checked as it is made."""

    def __post_init__(self) -> None:
        for item in declared(type(self)).values():
            checked = item.kind.check(item.name, getattr(self, item.name))
            object.__setattr__(self, item.name, checked)

    def replace(self, **changes: Any) -> Self:
        """Copy with changes. A nested setting goes by its own name: `terrain.replace(seed=3)`."""
        own, owners = declared(type(self)), _owners(type(self))
        direct: dict[str, Any] = {}
        nested: dict[str, dict[str, Any]] = {}
        for name, value in changes.items():
            if name in own and isinstance(own[name].kind, Group) and isinstance(value, Mapping):
                nested.setdefault(name, {}).update(value)
            elif name in own:
                direct[name] = value
            elif name in owners:
                nested.setdefault(owners[name], {})[name] = value
            else:
                raise _unknown(name, [*own, *owners])
        for name, inner in nested.items():
            group = own[name].kind.check(name, direct.get(name, getattr(self, name)))
            direct[name] = group.replace(**inner)
        return dataclasses.replace(self, **direct)


@dataclass(frozen=True)
class Group(Kind):
    """Settings within settings."""

    of: type[Settings]

    def check(self, name: str, value: Any) -> Any:
        if isinstance(value, self.of):
            return value
        if not isinstance(value, Mapping):
            raise refusal(name, value, f"it must be {self.describe()}")
        known = declared(self.of)
        for key in value:
            if key not in known:
                raise _unknown(key, list(known))
        return self.of(**value)

    def plain(self, value: Any) -> dict[str, Any]:
        known = declared(self.of)
        return {name: item.kind.plain(getattr(value, name)) for name, item in known.items()}

    def describe(self) -> str:
        return f"a group of {self.of.__name__} settings"


@dataclass(frozen=True)
class ListOf(Kind):
    """A list of settings of one class. They are replaced as a whole, never by their own names."""

    of: type[Settings]
    most: int
    is_data = True

    def check(self, name: str, value: Any) -> tuple[Settings, ...]:
        if not is_list(value) or len(value) > self.most:
            raise refusal(name, value, f"it must be {self.describe()}")
        checked = []
        for number, item in enumerate(value, 1):
            try:
                checked.append(Group(self.of).check("it", item))
            except ValueNoiseError as error:
                raise ValueNoiseError(f"in number {number} of {name}, {error}") from None
        return tuple(checked)

    def plain(self, value: Any) -> list[dict[str, Any]]:
        return [Group(self.of).plain(item) for item in value]

    def describe(self) -> str:
        return f"a list of up to {self.most} of {self.of.__name__}"


def group(default: Settings, help: str) -> Any:
    """Declare a field that holds other settings."""
    return setting(default, Group(type(default)), help)


_DECLARED: dict[type, dict[str, Setting]] = {}


def declared(cls: type[Settings]) -> dict[str, Setting]:
    """The settings of a class by name, in their order."""
    if cls not in _DECLARED:
        _DECLARED[cls] = {
            field.name: Setting(field.name, field.default, **field.metadata)
            for field in dataclasses.fields(cls)
        }
    return _DECLARED[cls]


def leaves(cls: type[Settings]) -> Iterator[tuple[tuple[str, ...], Setting]]:
    """Every setting that holds a plain value, with the names of the groups that lead to it."""
    for item in declared(cls).values():
        if isinstance(item.kind, Group):
            for path, leaf in leaves(item.kind.of):
                yield (item.name, *path), leaf
        elif not item.kind.is_data:
            yield (), item


def _owners(cls: type[Settings]) -> dict[str, str]:
    """The group that each nested setting lies in. Names must be unique."""
    owners: dict[str, str] = {}
    for name, item in declared(cls).items():
        if isinstance(item.kind, Group):
            for inner in (*declared(item.kind.of), *_owners(item.kind.of)):
                if inner in owners or inner in declared(cls):
                    raise TypeError(f"{cls.__name__} has two settings named {inner!r}")
                owners[inner] = name
    return owners


def _unknown(name: object, known: list[str]) -> ValueNoiseError:
    return ValueNoiseError(f"{brief(name)} is not a setting here; {suggestion(name, known)}")
