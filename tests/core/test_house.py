"""The shape of the code."""

import ast
import graphlib
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[2]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): ast.parse(path.read_text("utf-8"))
    for path in (ROOT / "valuenoise_addon").rglob("*.py")
}


def imported(module):
    """The project's modules that one imports, anywhere in it, and for types alone too."""
    for node in ast.walk(SOURCES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = ".".join([*module.split(".")[: -node.level], *filter(None, [node.module])])
            for name in (f"{base}.{alias.name}" for alias in node.names):
                choices = (name, f"{name}.__init__", base, f"{base}.__init__")
                yield next(choice for choice in choices if choice in SOURCES)


def test_no_imports_go_in_a_circle():
    graph = {module: set(imported(module)) for module in SOURCES}
    order = list(graphlib.TopologicalSorter(graph).static_order())
    assert len(order) == len(SOURCES) > 100


def test_no_two_sibling_folders_import_each_other():
    links = set()
    for module in SOURCES:
        for other in imported(module):
            folders = module.split(".")[:-1], other.split(".")[:-1]
            shared = sum(folders[0][:n] == folders[1][:n] for n in range(1, len(folders[0]) + 1))
            if all(len(folder) > shared for folder in folders):
                links.add(tuple(".".join(folder[: shared + 1]) for folder in folders))
    assert len(links) > 20
    assert not {link for link in links if link[::-1] in links}


def test_no_two_classes_share_a_name():
    nodes = (node for tree in SOURCES.values() for node in tree.body)
    counts = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert len(counts) > 200
    assert not [name for name, count in counts.items() if count > 1]


def test_blenders_side_has_real_types():
    annotations = [
        ast.unparse(node.annotation)
        for module, tree in SOURCES.items()
        if module.split(".")[1] in ("blender", "ui")
        for node in ast.walk(tree)
        if isinstance(node, ast.arg) and node.annotation
    ]
    assert len(annotations) > 600
    assert sum("Any" in annotation for annotation in annotations) <= len(annotations) / 10


UNPORTABLE = {
    *("sin", "cos", "tan", "sinh", "cosh", "tanh", "sinc", "angle"),
    *("arcsin", "arccos", "arctan", "arctan2", "arcsinh", "arccosh", "arctanh"),
    *("asin", "acos", "atan", "atan2", "asinh", "acosh", "atanh"),
    *("exp", "exp2", "expm1", "log", "log2", "log10", "log1p", "logaddexp", "logaddexp2"),
    *("power", "pow", "float_power", "cbrt", "geomspace", "logspace", "fft", "complex64"),
    *("linalg", "dot", "vdot", "inner", "matmul", "tensordot", "convolve", "correlate", "polyfit"),
}
"""NumPy's functions whose results depend on the processor, on its own version or on a BLAS."""

NOT_LAND = (
    *("portable", "colors", "settings", "materials", "motion", "files", "export", "surveys"),
    *("terrain.cover.layers", "terrain.cover.swatches", "terrain.water.ripples"),
    *("scenery.sky", "scenery.clouds"),
)
"""The parts of the core that give only colours and keys, or handle files."""


def unportable(tree):
    """The expressions whose last bit may differ between two machines."""
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(ast.Name("np"), name) if name in UNPORTABLE:
                yield node
            case ast.Attribute(owner, "argsort" | "argpartition" | "dot"):
                if ast.unparse(owner) != "portable":
                    yield node
            case ast.Call(ast.Attribute(owner, "mean" | "std" | "var"), _, keywords):
                told = {keyword.arg for keyword in keywords} & {"axis", "dtype"}
                if ast.unparse(owner) != "portable" and not told:
                    yield node
            case ast.BinOp(left, ast.Pow(), right) | ast.AugAssign(left, ast.Pow(), right):
                squared_or_doubled = "2" in (ast.unparse(left), ast.unparse(right))
                if not squared_or_doubled and any(isinstance(n, ast.Name) for n in ast.walk(node)):
                    yield node
            case ast.BinOp(_, ast.MatMult()) | ast.Constant(complex()) | ast.Name("pow"):
                yield node


def test_land_water_and_plants_use_only_portable_arithmetic():
    """Use `core/portable.py` on arrays, and the `math` module on plain numbers."""
    core = "valuenoise_addon.core."
    checked = [name for name in SOURCES if name.startswith(core)]
    checked = [name for name in checked if not name.removeprefix(core).startswith(NOT_LAND)]
    found = [f"{n}:{x.lineno} {ast.unparse(x)}" for n in checked for x in unportable(SOURCES[n])]
    assert len(checked) > 80
    assert not found, "\n".join(found)


def test_the_check_of_portable_arithmetic_tells_good_from_bad():
    bad = "np.exp(x); x**1.5; 3**x; x**=y; x.argsort(); np.fft.rfft(x); x@y; abs(1j*x); x.std()"
    good = "portable.exp(x); x**2; 2**n; 3**0.5; portable.argsort(x); math.sin(x); np.sqrt(x)"
    assert all(list(unportable(line)) for line in ast.parse(bad).body)
    assert not list(unportable(ast.parse(good)))
