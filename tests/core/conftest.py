import pytest
from hypothesis import HealthCheck, settings

from valuenoise_addon.cli import main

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
def run(folder, capsys):
    """Run a command line in that folder. Gives its output or, if it `fails`, its one-line error."""

    def command(line, *more, fails=False):
        status = main([*line.split(), *map(str, more)])
        out, error = capsys.readouterr()
        assert (status, error.count("\n")) == ((2, 1) if fails else (0, 0)), error
        return error if fails else out

    return command
