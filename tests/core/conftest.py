import pytest
from hypothesis import HealthCheck, settings

from valuenoise_addon.cli import demo, main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(folder, capsys, monkeypatch):
    """Run a command line in that folder. Gives its output, or its one-line error or warning."""
    monkeypatch.setattr(demo, "WIDTH", 96)

    def command(line, *more, fails=False, warns=False):
        status = main([*line.split(), *map(str, more)])
        out, error = capsys.readouterr()
        assert (status, error.count("\n")) == (2 * fails, fails or warns), error
        return error or out

    return command
