"""The manual's examples run, and its generated parts are current."""

import re

import pytest
from manual import PAGES, ROOT, blocks

from docs.source import reference
from valuenoise_addon.core import recipe
from valuenoise_addon.core.materials.presets import PRESETS as MATERIALS
from valuenoise_addon.core.scenery.weather import WEATHERS
from valuenoise_addon.core.terrain.presets import PRESETS as TERRAINS


@pytest.mark.parametrize("code", [code for code in blocks("python") if "import bpy" not in code])
def test_a_python_example_runs(folder, code):
    exec(code, {})


@pytest.mark.parametrize("lines", [code for code in blocks("sh") if code.startswith("valuenoise")])
@pytest.mark.slow
def test_a_shell_example_runs(run, lines):
    for line in lines.splitlines():
        assert run(line.removeprefix("valuenoise"))


def test_the_example_recipe_loads():
    (text,) = blocks("json")
    assert recipe.loads(text).noise.seed == 12


def test_the_reference_is_current():
    assert reference.PAGE.read_text("utf-8") == reference.text()


def test_the_reference_has_every_declared_setting():
    sources = "".join(
        path.read_text("utf-8") for path in ROOT.glob("valuenoise_addon/core/**/*.py")
    )
    names = set(re.findall(r"(?m)^    (\w+): [^=\n]+ = setting\(", sources))
    page = reference.PAGE.read_text("utf-8")
    assert len(names) > 70
    assert not {name for name in names if f"| `{name}` |" not in page}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / (name or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [heading.replace(" ", "-") for heading in headings]


def test_the_pictures_are_small():
    assert sum(path.stat().st_size for path in (ROOT / "docs/pictures").iterdir()) < 8e6


def test_every_preset_has_a_thumbnail():
    found = {path.stem for path in (ROOT / "valuenoise_addon/ui/thumbnails").iterdir()}
    kinds = {"terrain": TERRAINS, "material": MATERIALS, "weather": WEATHERS}
    assert found == {f"{kind}_{name}" for kind, names in kinds.items() for name in names}
