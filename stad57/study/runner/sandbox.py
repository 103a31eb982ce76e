"""The bubblewrap command that shows students' code Python and its libraries, and nothing else."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from ...core.files import PACKAGE

SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/nix/store"]
SYSTEM += [f"/etc/{name}" for name in ("alternatives", "fonts", "ld.so.cache", "localtime", "passwd", "group")]
WRITABLE = ("/tmp", "/dev/shm")
HOME = "/tmp/home"


def environment(home: str, isolated: bool) -> dict[str, str]:
    """The variables that a worker starts with. In the sandbox it inherits almost none, as they may hold secrets."""
    kept = {k: v for k, v in os.environ.items() if not isolated or k in ("PATH", "LANG", "LD_LIBRARY_PATH", "TZ")}
    threads = {f"{library}_NUM_THREADS": "1" for library in ("OPENBLAS", "OMP", "MKL")}
    folders = dict.fromkeys(["TMPDIR", "IPYTHONDIR", *(["HOME", "MPLCONFIGDIR"] if isolated else [])], home)
    return kept | threads | folders | {
        "PYTHONPATH": os.pathsep.join(dict.fromkeys([*_import_path(), str(PACKAGE.parent)])),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "NBGRADER_EXECUTION": "autograde",
        "PYTHONBREAKPOINT": "0",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",  # an answer that opens a file earns the same marks on every system
        "PIP_NO_INDEX": "1",
        "PIP_DRY_RUN": "1",
    }  # fmt: skip


@cache
def bubblewrap(secret: tuple[Path, ...]) -> list[str]:
    """What to put before a command to isolate it from the `secret` folders. Empty where bubblewrap does not work."""
    program = shutil.which("bwrap")
    if not program:
        return []
    command = [program, "--unshare-all", "--cap-drop", "ALL", "--die-with-parent", "--new-session", "--as-pid-1"]
    command += ["--proc", "/proc", "--dev", "/dev"]
    for folder in WRITABLE:
        command += ["--size", str(2**29), "--tmpfs", folder]
    command += ["--dir", HOME, *_mounts(secret), "--remount-ro", "/dev", "--remount-ro", "/", "--chdir", HOME]
    trial = [*command, sys.executable, "-P", "-c", "import stad57"]
    works = subprocess.run(trial, env=environment(HOME, True), capture_output=True).returncode == 0
    return command if works else []


def _mounts(secret: tuple[Path, ...]) -> list[str]:
    """Outer folders come first, so a course under /usr is covered, and an environment inside the course uncovered."""
    if (PACKAGE.parent / "nbgrader_config.py").exists():  # installed in place, beside the solutions
        secret += (PACKAGE.parent,)
    prefixes = {sys.prefix, sys.base_prefix}
    python = [Path(prefix, part) for prefix in prefixes for part in ("bin", "lib", "lib64", "share", "pyvenv.cfg")]
    libraries = [
        path
        for path in map(Path, _import_path())
        if path.name in ("site-packages", "dist-packages")
        or not any(folder.is_relative_to(path.resolve()) or path.resolve().is_relative_to(folder) for folder in secret)
    ]
    wanted = {*map(Path, SYSTEM), *python, *libraries, PACKAGE, *_links(Path(sys.executable))}
    shown = {form for path in wanted if path.exists() for form in (path, path.resolve())}
    covered = {folder for folder in secret if folder.is_dir() and shown.intersection(folder.parents)}
    arguments = []
    for path in sorted(shown | covered):
        nearest = next((parent for parent in path.parents if parent in shown | covered), None)
        if path in covered:
            arguments += ["--tmpfs", str(path)]
        elif nearest not in shown:
            arguments += ["--ro-bind", str(path), str(path)]
    for folder in covered:
        arguments += ["--remount-ro", str(folder)]
    for fonts in _font_lists():
        arguments += ["--ro-bind", str(fonts), f"{HOME}/{fonts.name}"]
    return arguments


def _font_lists() -> list[Path]:
    """matplotlib's cache of fonts. A notebook that had to write one would leave its worker unfit for the next."""
    import matplotlib.font_manager  # which makes the cache if there is none

    return sorted(Path(matplotlib.get_cachedir()).glob("fontlist-*.json"))


def _import_path() -> list[str]:
    return [entry for entry in sys.path if os.path.isabs(entry)]


def _links(path: Path) -> list[Path]:
    """A path and each link on the way to the file that it names."""
    return [path, *(_links(Path(os.path.normpath(path.parent / path.readlink()))) if path.is_symlink() else [])]
