"""The values that the sky's shader groups pass to each other by name.

A material finds the hour and the weather on the scene's World, through Attribute nodes. So it
follows keys on the sky, and under any other World it reads zeros.
"""

from collections.abc import Callable

from ...core.scenery.sky import Sky
from ...core.settings import declared, title
from .builder import Graph, Node, Socket, Value
from .groups import GEOMETRY, SharedGroup, shared

SKY_NODE = "Value Noise Sky"
"""The name of the World's node that holds `SKY_INPUTS`."""

_LABELS = [item.label for item in declared(Sky).values()]
SKY_INPUTS = (
    *_LABELS[:4],
    *("Metre", "Ground Level"),
    *_LABELS[4:13],
    *("Valley Floor", "Viewpoint", "Summit"),
    *_LABELS[13:],
)
"""Saved materials read these by index, so the order never changes and new ones go last."""

PACKS = {
    "valuenoise_light": ("Time of Day", "Sun Direction", "Cloud Cover", "Cloud Depth"),
    "valuenoise_air": ("Haze", "Mist", "Mist Height", "Valley Floor"),
    "valuenoise_wind": ("Metre", "Wind", "Wind Direction", "Ground Level"),
}
"""The World's properties into which drivers copy those inputs that every hazy material reads.

Each attribute is a loop in EEVEE, and software OpenGL takes minutes to compile eighteen of them.
"""

_VECTORS = {
    *("View", "Eye", "Place", "Heading", "Drift", "Viewpoint", "Summit", "Near Gap", "Far Gap"),
    *("Origin", "Layouts"),
    *("Sun", "Sunlight", "Aloft", "Zenith", "Air", "Skylight"),
}


class SkyValues:
    """The sockets of one tree by name. A name that is not known yet is fetched on first use."""

    def __init__(self, graph: Graph, fetch: Callable[[Graph, str], Socket]) -> None:
        self.graph, self._fetch = graph, fetch
        self._known: dict[str, Socket] = {}

    def __getitem__(self, name: str) -> Socket:
        if name not in self._known:
            self._known[name] = self._fetch(self.graph, name)
        return self._known[name]

    def __setitem__(self, name: str, socket: Socket) -> None:
        self._known[name] = socket

    def run(self, group: SharedGroup, **given: Value) -> Node:
        """Add a group, and feed each input the value of its name unless it is `given`."""
        if not self.graph.is_shader:
            key, name = f"{group.key} geometry", f"{group.name}, Geometry"
            group = shared(key, name, GEOMETRY, group.revision)(group.build)
        node, titled = self.graph.use(group()), {title(name): given[name] for name in given}
        for socket in node.node.inputs:
            self.graph.feed(
                socket, titled[socket.name] if socket.name in titled else self[socket.name]
            )
        return node

    def include(self, group: SharedGroup, **given: Value) -> None:
        """Run a group, and know its outputs by their names from now on."""
        for output in self.run(group, **given).node.outputs:
            self[output.name] = Socket(output)

    def give(self, **values: Socket) -> None:
        """Declare outputs of the group that is being built."""
        for name, value in values.items():
            self.graph.output(
                title(name), "Float" if value.output.type == "VALUE" else "Vector", value
            )


def from_inputs(graph: Graph) -> SkyValues:
    """For a group's builder: each value that it reads becomes one of its inputs."""
    return SkyValues(graph, lambda graph, name: graph.input(name, _kind(name)))


def from_world(graph: Graph) -> SkyValues:
    """For a material: each value that it reads is one of `SKY_INPUTS`, on the scene's World."""
    packed: dict[str, list[Socket]] = {}

    def fetch(graph: Graph, name: str) -> Socket:
        if not (pack := next((key for key, names in PACKS.items() if name in names), None)):
            return _attribute(graph, input_path(name))["Vector" if name in _VECTORS else "Fac"]
        if pack not in packed:
            node = _attribute(graph, pack)
            packed[pack] = [*graph.axes(node["Vector"]), node["Alpha"]]
        return packed[pack][PACKS[pack].index(name)]

    return SkyValues(graph, fetch)


def input_path(name: str) -> str:
    """The path from a World to the value of one of `SKY_INPUTS`."""
    return f'node_tree.nodes["{SKY_NODE}"].inputs[{SKY_INPUTS.index(name)}].default_value'


def seconds(graph: Graph) -> Socket:
    """The scene's time."""
    if not graph.is_shader:
        return graph.add("GeometryNodeInputSceneTime")["Seconds"]
    frame, rate, base = (
        _attribute(graph, path)["Fac"] for path in ("frame_float", "render.fps", "render.fps_base")
    )
    return graph.math("DIVIDE", frame * base, rate)


def _kind(name: str) -> str:
    return "Vector" if name in _VECTORS else "Float"


def _attribute(graph: Graph, path: str) -> Node:
    return graph.add("Attribute", attribute_type="VIEW_LAYER", attribute_name=path)
