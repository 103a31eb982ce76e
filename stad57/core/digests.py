"""Digests that say whether a stored result still holds."""

import hashlib
import platform
from collections.abc import Mapping
from importlib.metadata import PackageNotFoundError, version

from .files import PACKAGE, package_files

LIBRARIES = ("ipython", "nbgrader", "numpy", "pandas", "scipy", "statsmodels")  # they compute, run or score


def digest(files: Mapping[str, bytes]) -> str:
    hashes = sorted((name, hashlib.sha256(data).hexdigest()) for name, data in files.items())
    return hashlib.sha256(ascii(hashes).encode()).hexdigest()


def installed() -> dict[str, str]:
    """What decides a mark on this machine: the package's code and data, and the versions of what it relies on."""
    # A checkout on Windows may have other line ends.
    files = {name: data.replace(b"\r\n", b"\n") for name, data in package_files(PACKAGE).items()}
    versions = {name: _version(name) for name in LIBRARIES}
    return {"stad57": digest(files)[:16], "Python": platform.python_version().rpartition(".")[0], **versions}


def _version(library: str) -> str:
    try:
        return version(library)
    except PackageNotFoundError:  # Colab has no nbgrader
        return "none"
