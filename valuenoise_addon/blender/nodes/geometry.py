"""Short forms of the Geometry Nodes that several groups use."""

from .builder import Graph, Socket, Value


def read(graph: Graph, name: str, kind: str = "FLOAT") -> Socket:
    """An attribute, which is 0 where there is none."""
    return graph.add("GeometryNodeInputNamedAttribute", name, data_type=kind)["Attribute"]


def store(geometry: Socket, kind: str = "FLOAT", domain: str = "POINT", **values: Value) -> Socket:
    """The geometry with these attributes."""
    for name, value in values.items():
        named = {"Name": name, "Value": value}
        geometry = geometry.graph.add(
            "GeometryNodeStoreNamedAttribute", geometry, named=named, data_type=kind, domain=domain
        )[0]
    return geometry


def sample(geometry: Socket, value: Socket, index: Value, kind: str = "FLOAT") -> Socket:
    """A field's value at one of a geometry's points."""
    return geometry.graph.add("GeometryNodeSampleIndex", geometry, value, index, data_type=kind)[0]


def count(mesh: Socket, output: str) -> Socket:
    """A mesh's "Point Count" or "Face Count"."""
    return mesh.graph.add("GeometryNodeAttributeDomainSize", mesh)[output]


def kept(points: Socket, selection: Socket) -> Socket:
    """The selected points."""
    return points.graph.add("GeometryNodeSeparateGeometry", points, selection)["Selection"]


def switch(condition: Socket, off: Value, on: Value, kind: str = "GEOMETRY") -> Socket:
    """One of two values. Only that one is worked out."""
    return condition.graph.add("GeometryNodeSwitch", condition, off, on, input_type=kind)[0]


def joined(*geometries: Socket) -> Socket:
    """All the geometries as one, in this order."""
    join = geometries[0].graph.add("GeometryNodeJoinGeometry")
    for geometry in reversed(geometries):  # Blender puts each new link first
        geometry.graph.feed(join.node.inputs[0], geometry)
    return join[0]


def cleared(points: Socket, avoided: Socket, clearance: Socket) -> Socket:
    """The points that, seen from above, are clear of all that has a shape in a collection."""
    graph = points.graph
    flat = graph.add("GeometryNodeInputPosition")[0] * (1, 1, 0)
    objects = graph.add("GeometryNodeCollectionInfo", avoided, transform_space="RELATIVE")[0]
    shapes = graph.add("GeometryNodeRealizeInstances", objects)[0]
    shapes = joined(shapes, graph.add("GeometryNodeCurveToMesh", shapes)[0])
    plans = graph.add("GeometryNodeSetPosition", shapes, named={"Position": flat})[0]
    for element in ("FACES", "EDGES", "POINTS"):
        nearest = graph.add(
            "GeometryNodeProximity", plans, named={"Source Position": flat}, target_element=element
        )
        points = kept(points, 1 - (nearest["Distance"] <= clearance) * nearest["Is Valid"])
    return points
