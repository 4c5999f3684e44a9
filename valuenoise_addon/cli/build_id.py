"""Tells whether two installations would make the same bytes."""

import hashlib
from pathlib import Path

import numpy as np


def _code_digest() -> str:
    package, digest = Path(__file__).parents[1], hashlib.sha256()
    paths = (path for folder in ("core", "cli") for path in (package / folder).rglob("*.py"))
    for name in sorted(path.relative_to(package).as_posix() for path in paths):
        source = (package / name).read_bytes()
        digest.update(name.encode() + source.replace(b"\r\n", b"\n"))  # as checked out on Windows
    return digest.hexdigest()[:12]


BUILD_ID = "code {} on NumPy {}.{}".format(_code_digest(), *np.__version__.split("."))
"""It includes NumPy's version, since an untested release could round differently."""
