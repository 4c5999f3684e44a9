import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import any_material, anything

from valuenoise_addon.core import (
    Material,
    Noise,
    Picture,
    Terrain,
    ValueNoiseError,
    load_recipe,
    recipe,
    save_recipe,
)
from valuenoise_addon.core.materials.looks import LOOKS

SAMPLES = [Terrain.preset("island"), Picture(colored=True), Material.preset("walnut")]
MATERIALS = any_material(LOOKS, form=st.just("solid"))
JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=6), inner),
    max_leaves=8,
)


@given(anything(Terrain) | anything(Picture) | MATERIALS)
def test_any_settings_survive_a_recipe(settings):
    assert recipe.loads(recipe.dumps(settings)) == settings


def test_a_number_is_the_same_after_a_trip_through_float32():
    assert Noise(gain=0.3499999940395355).gain == 0.35


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_recipe_saved_by_notepad_loads(folder, encoding):
    save_recipe(SAMPLES[0], "a.json")
    Path("a.json").write_text(Path("a.json").read_text(), encoding, newline="\r\n")
    assert load_recipe("a.json") == SAMPLES[0]


def test_whole_numbers_may_have_a_point():
    assert recipe.loads('{"format": 1.0, "kind": "image", "width": 8.0}') == Picture(width=8)


HEAD = '{"format": 1, "kind": "terrain", '


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + '"hieght": 2}', "'hieght' is not a setting here; did you mean 'height'"),
        (HEAD + '"noise": {"sead": 2}}', "did you mean 'seed'"),
        (HEAD + '"height": "tall"}', "height is 'tall'"),
        (HEAD + '"height": NaN}', "height is nan"),
        (HEAD + '"height": 1, "height": 2}', "'height' stands twice"),
        (HEAD + "}", "not valid JSON at line 1"),
        (HEAD + '"size": 1' + "0" * 5000 + "}", "huge number"),
        ('{"format": 99, "kind": "terrain"}', "format is 99.*update Value Noise"),
        ('{"formta": 1, "kind": "terrain"}', "no 'format' key.*formta"),
        ('{"format": 1, "kind": "__import__"}', "kind is"),
        ("[" * 100_000, "too deeply"),
        (" " * 2**20 + "{}", "over 1 MB"),
        ("", "not valid JSON"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_bad_recipe_names_its_fault(folder, text, words):
    Path("a.json").write_text(text)
    with pytest.raises(ValueNoiseError, match=words):
        load_recipe("a.json")


@settings(max_examples=300)
@given(st.sampled_from(SAMPLES), JSON, st.data())
@pytest.mark.slow
def test_a_damaged_recipe_loads_or_gives_a_one_line_error(sample, junk, data):
    whole = part = json.loads(recipe.dumps(sample))
    key = data.draw(st.sampled_from(list(part)))
    while isinstance(part[key], dict | list) and part[key] and data.draw(st.booleans()):
        part = part[key]
        key = data.draw(st.sampled_from(list(part if isinstance(part, dict) else range(len(part)))))
    part[key] = junk
    text = json.dumps(whole).encode()
    text = data.draw(st.just(text) | st.binary(max_size=3).map(text[:-9].__add__))
    try:
        loaded = recipe.loads(text)
    except ValueNoiseError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert recipe.loads(recipe.dumps(loaded)) == loaded
