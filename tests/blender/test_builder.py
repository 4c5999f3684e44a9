"""A formula on sockets gives what it gives on arrays."""

import bpy
import numpy as np
import pytest
from bl_ext.user_default.valuenoise.blender import grid
from bl_ext.user_default.valuenoise.blender.nodes import groups, ufuncs
from helpers import add, column, evaluated
from numpy.testing import assert_allclose

pytestmark = pytest.mark.versions

POINTS = np.random.default_rng(0).uniform(0.05, 0.95, (50, 3)).astype("f")
FORMULAS = {
    **{
        function.__name__: lambda x, f=function: f(*(x, 0.4)[: f.nin])
        for function in (*ufuncs.OPERATIONS, *ufuncs.FORMULAS)
        if isinstance(function, np.ufunc)
    },
    "clip": lambda x: np.clip(x, 0.3, 0.6),
    "where": lambda x: np.where(x > 0.5, x, -2),
    "operators": lambda x: -(2**x) % 0.7 + x * (x <= 0.5),
}


def through_nodes(formula):
    def build(graph):
        geometry = graph.input("Geometry", "Geometry")
        value = formula(graph.add("GeometryNodeInputPosition")[0])
        moved = graph.add("GeometryNodeSetPosition", geometry, named={"Position": value})
        graph.output("Geometry", "Geometry", moved[0])

    obj = add(bpy.data.meshes.new("Points"))
    obj.data.from_pydata(POINTS.tolist(), [], [])
    tree = groups.new_group("Formula", "GeometryNodeTree", "formula", build)
    obj.modifiers.new("Nodes", "NODES").node_group = tree
    return column(evaluated(obj).data.vertices, "co", 3)


def test_sockets_compute_what_arrays_do():
    for name, formula in FORMULAS.items():
        expected = formula(POINTS).astype("f")
        assert_allclose(through_nodes(formula), expected, atol=1e-5, err_msg=name)
        of_x = through_nodes(lambda place, f=formula: f(place.graph.axes(place)[0]))
        assert_allclose(of_x[:, 0], expected[:, 0], atol=1e-5, err_msg=name)


def test_a_function_that_nodes_lack_is_refused_by_name():
    with pytest.raises(TypeError, match="cbrt"):
        through_nodes(np.cbrt)


def test_byte_colors_read_back_as_the_linear_ones_that_were_written():
    mesh, colors = (
        bpy.data.meshes.new("Mesh"),
        np.array([[0.05, 0.2, 0.6, 0.5], [1, 0, 0.3, 1]], "f"),
    )
    mesh.vertices.add(3)
    grid.write_byte_colors(mesh, colors, np.array([1, 0, 0]))
    found = [entry.color[:] for entry in mesh.attributes["Color"].data]
    assert np.allclose(found, colors[[1, 0, 0]], atol=0.005)
