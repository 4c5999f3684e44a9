"""A `Brush` of nodes, with which the core's rules for the land's cover build shaders."""

from collections.abc import Callable, Mapping
from dataclasses import is_dataclass

from ...core.arrays import Field
from ...core.settings import title
from ...core.terrain.cover.inputs import Named, P, Tint
from .builder import Graph, Socket
from .groups import new_group

_KINDS = {"VALUE": "Float", "VECTOR": "Vector", "RGBA": "Color"}


class NodeBrush:
    """Adds each node to the tree that its operands are in."""

    def __init__(self, mixes: str = "RGBA") -> None:
        self._mixes = mixes

    def weigh(self, start: Field, *terms: tuple[Field, Field]) -> Field:
        for field, weight in terms:
            start = field.graph.mad(field, weight, start)
        return start

    def ramp(self, value: Field, low: float, high: float, gain: Field = 1) -> Field:
        return clamped("MULTIPLY_ADD", value, gain / (high - low), low / (low - high))

    def mix(self, under: Field, over: Field, opacity: Field) -> Field:
        return opacity.graph.add("Mix", opacity, under, over, data_type=self._mixes)[0]

    def tint(self, color: Field, factors: Tint, opacity: Field) -> Field:
        given = opacity, color, factors
        return color.graph.add("Mix", *given, data_type="RGBA", blend_type="MULTIPLY")[0]

    def apart(self, rule: Callable[P, Named], *given: P.args, **named: P.kwargs) -> Named:
        """Build a rule as a subgroup, since Blender rechecks a whole tree for each new node."""
        passed: list[Socket] = []

        def build(graph: Graph) -> None:
            def bring(name: str, value: Field) -> Field:
                if not isinstance(value, Socket):
                    bundled = is_dataclass(value) or isinstance(value, Mapping)
                    return _Bundle(value, bring) if bundled else value
                passed.append(value)
                return graph.input(title(name), _KINDS[value.output.type])

            inside = {name: bring(name, value) for name, value in named.items()}
            for name, result in rule(*(bring("", value) for value in given), **inside).items():
                graph.output(title(name), _KINDS[result.output.type], result)
                results.append(name)

        results: list[str] = []
        key = rule.__name__.strip("_")
        group = new_group(f"Land {title(key)}", "ShaderNodeTree", f"land {key}", build)
        node = passed[0].graph.use(group, *passed)
        return {name: node[index] for index, name in enumerate(results)}


COLORS, VECTORS = NodeBrush(), NodeBrush("VECTOR")


class _Bundle:
    """A dataclass or a mapping inside a group. Each socket that is read becomes an input."""

    def __init__(self, outside: Field, bring: Callable[[str, Field], Field]) -> None:
        self._outside, self._bring = outside, bring

    def __getitem__(self, name: str) -> Field:
        if name not in vars(self):
            outside = self._outside
            value = outside[name] if isinstance(outside, Mapping) else getattr(outside, name)
            setattr(self, name, self._bring(name, value))
        return vars(self)[name]

    __getattr__ = __getitem__


def clamped(operation: str, *operands: Field) -> Socket:
    """A Math node whose result is held from 0 to 1."""
    return _graph(*operands).add("Math", *operands, operation=operation, use_clamp=True)[0]


def map_range(value: Socket, start: float, end: float, low: float = 0, high: float = 1) -> Socket:
    """A line from (start, low) to (end, high), which is level beyond them."""
    return value.graph.add("MapRange", value, start, end, low, high)[0]


def dot(a: Socket, b: Field) -> Socket:
    """The dot product."""
    return a.graph.add("VectorMath", a, b, operation="DOT_PRODUCT")["Value"]


def scaled(vector: Field, factor: Field) -> Socket:
    """A vector times a number, in one node."""
    return _graph(vector, factor).add("VectorMath", vector, factor, operation="SCALE")[0]


def added(start: Socket, vector: Socket, share: Socket) -> Socket:
    """One vector plus a share, from 0 to 1, of another, in one node."""
    return start.graph.add("Mix", share, start, vector, data_type="RGBA", blend_type="ADD")[0]


def _graph(*operands: Field) -> Graph:
    return next(operand.graph for operand in operands if isinstance(operand, Socket))
