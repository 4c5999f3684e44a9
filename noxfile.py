"""The project's tasks. Each sets up its own environment. Run one with `python dev.py TASK`."""

from pathlib import Path

import nox
from nox.command import CommandFailed

nox.options.reuse_venv = "yes"
nox.options.error_on_missing_interpreters = True

PROJECT = nox.project.load_toml("pyproject.toml")
BLENDERS = {"4.2": ("3.11", "1.24"), "4.5": ("3.11", "1.26"), "5.2": ("3.13", "2.3")}
"""The Python and the NumPy that each Blender ships with."""
MAIN_BLENDER = "4.5"
"""The version that runs every Blender test. The others run those that are marked `versions`."""
EVERY_CORE = ("--numprocesses", "auto", "--maxprocesses", "4", "--dist", "worksteal")
SAME_LAND_TESTS = ("tests/core/test_one_land.py", "tests/core/test_frozen.py")


def install(session: nox.Session, *groups: str, blender: str = "") -> None:
    """Install dependency groups, and a version of Blender as the module bpy."""
    pins = [f"bpy=={blender}.*", f"numpy=={BLENDERS[blender][1]}.*"] if blender else []
    wanted = nox.project.dependency_groups(PROJECT, *groups)
    session.install(*PROJECT["project"]["dependencies"], *wanted, *pins)


@nox.session
def demo(session: nox.Session) -> None:
    """Build the zip in dist/, and write sample pictures to demo/."""
    install(session)
    session.run("python", "build.py")
    session.run("python", "-m", "valuenoise_addon.cli", "demo")


@nox.session
def test(session: nox.Session) -> None:
    """Test the core and the command line, with no Blender."""
    install(session, "test", "cluster", "heightmaps", "surveys")
    session.run("pytest", *EVERY_CORE, "-m", "not slow", *session.posargs)


@nox.session
def sweeps(session: nox.Session) -> None:
    """Run the slow tests of the core, which `test` leaves out."""
    install(session, "test", "cluster", "heightmaps", "surveys", "parsers")
    session.run("pytest", *EVERY_CORE, "-m", "slow", *session.posargs)


@nox.session(python="3.11")
def oldest_numpy(session: nox.Session) -> None:
    """Test that a seed gives the same land on every processor, with NumPy 1.24."""
    session.install("numpy==1.24.*")
    install(session, "test")
    session.run("pytest", *SAME_LAND_TESTS, *session.posargs)


@nox.session(python="3.13", requires=["oldest_numpy"])
def numpy(session: nox.Session) -> None:
    """Do the same with the newest NumPy too, and compare the lands of the two."""
    session.install("--upgrade", "numpy")
    install(session, "test")
    scripts = Path(session.bin)
    oldest = scripts.parents[1] / "oldest_numpy" / scripts.name / "python"
    session.run("pytest", *SAME_LAND_TESTS, *session.posargs, env={"OTHER_PYTHON": str(oldest)})


@nox.session
@nox.parametrize("python,version", [(BLENDERS[v][0], v) for v in BLENDERS], ids=list(BLENDERS))
def blender(session: nox.Session, version: str) -> None:
    """Test the installed zip in real Blender."""
    install(session, "test", blender=version)
    if session.posargs:
        session.run("pytest", "tests/blender", *session.posargs)
        return
    chosen = () if version == MAIN_BLENDER else ("-m", "versions")
    # A process for each file: after hundreds of tests in one, bpy 4.2 can crash in a glTF export.
    failed = []
    for path in sorted(Path("tests/blender").glob("test_*.py")):
        if not chosen or "mark.versions" in path.read_text("utf-8"):
            try:
                session.run("pytest", "--quiet", *chosen, path)
            except CommandFailed:
                failed.append(path.name)
    if failed:
        session.error(f"tests failed in {', '.join(failed)}")


@nox.session
def window(session: nox.Session) -> None:
    """Test the installed zip in a window of the Blender that BLENDER names."""
    session.install("pytest")
    session.run("pytest", "tests/window", *session.posargs)


@nox.session
def lint(session: nox.Session) -> None:
    """Check style, types and the direction of imports."""
    install(session, "lint", "cluster", "heightmaps")
    session.run("ruff", "check")
    session.run("ruff", "format", "--check")
    session.run("mypy")
    session.run("lint-imports")


@nox.session(reuse_venv=False)
def package(session: nox.Session) -> None:
    """Check that the package installs from a wheel and from git, and runs outside the checkout."""
    root, scratch = Path.cwd(), Path(session.create_tmp()).resolve()
    session.run("pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", scratch, ".")
    session.chdir(scratch)
    for source in (*scratch.glob("*.whl"), f"git+{root.as_uri()}"):
        session.install(str(source))
        session.run("valuenoise", "--version")
        session.run("valuenoise", "terrain", "--resolution", "65")
        session.run("pip", "uninstall", "--quiet", "--yes", "valuenoise")


@nox.session(python="3.11")
def benchmarks(session: nox.Session) -> None:
    """Measure speed beside the peers, and memory."""
    install(session, blender="4.5")
    session.install("setuptools", "wheel")
    for peer in (["pyfastnoiselite"], ["--no-build-isolation", "pyfastnoisesimd"]):
        try:
            session.install(*peer)
        except CommandFailed:
            session.warn(f"{peer[-1]} can't be built here, so its rows will say that it is missing")
    session.run("python", "-m", "benchmarks", *session.posargs)


@nox.session(python="3.11")
def docs(session: nox.Session) -> None:
    """Remake the reference, every picture in the manual, and the presets' thumbnails."""
    install(session, "docs", blender="4.5")
    session.run("python", "-m", "docs.source", *session.posargs)
