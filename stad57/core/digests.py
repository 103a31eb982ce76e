"""Digests that say whether a stored result still holds."""

import hashlib
import platform
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
LIBRARIES = ("ipython", "nbgrader", "numpy", "pandas", "scipy", "statsmodels")  # they compute, run or score


def digest(files: Mapping[str, bytes]) -> str:
    hashes = sorted((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())
    return hashlib.sha256(ascii(hashes).encode()).hexdigest()


def installed() -> dict[str, str]:
    """What decides a mark on this machine: the package's code and data, and the versions of what it relies on."""
    files = {}
    for path in PACKAGE.glob("**/*"):
        parts = path.relative_to(PACKAGE).parts
        stray = parts[0] == "course" or any(part.startswith((".", "__pycache__")) for part in parts)
        if not stray and path.is_file():
            files["/".join(parts)] = path.read_bytes().replace(b"\r\n", b"\n")  # as a checkout on Windows may have them
    versions = {name: version(name) for name in LIBRARIES}
    return {"stad57": digest(files)[:16], "Python": platform.python_version().rpartition(".")[0], **versions}
