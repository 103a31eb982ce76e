"""Write files so that an interruption loses nothing, and list a folder without its clutter."""

import io
import os
import stat
import time
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
PRISTINE = "stad57/course"  # where a wheel or a bundle keeps the notebooks that are copied out for a learner
FIRST_ZIP_DAY = 315_619_200  # 2 January 1980, in seconds: no earlier day suits a zip in every time zone
PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5)  # seconds between tries at a file that another program holds


def write(path: Path, content: bytes | str) -> bool:
    """Give the file this content in one step, and say whether that changed it."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    with suppress(OSError):  # it may be missing, or locked
        if path.stat().st_size == len(data) and path.read_bytes() == data:
            return False
        path.chmod(path.stat().st_mode | stat.S_IWUSR)  # nbgrader leaves its files read-only
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(data)
        _replace(draft, path)
    except PermissionError as error:
        raise PermissionError(f"{path} is locked or read-only. If it is open, close it and run this again.") from error
    finally:
        with suppress(OSError):  # it has usually become the file
            draft.unlink()
    return True


def _replace(draft: Path, path: Path) -> None:
    """Windows cannot move or replace an open file, and virus scanners and OneDrive open each new one for a moment."""
    for pause in PAUSES:
        with suppress(PermissionError):
            draft.replace(path)
            return
        time.sleep(pause)
    draft.replace(path)


def write_zip(path: Path, members: dict[str, bytes]) -> None:
    """The same members give the same bytes, since each one's time is made from its content.

    With one time for all, Python would keep its compiled copy of a module that a later zip changed but left as long.
    """
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in members.items():
            entry = zipfile.ZipInfo(name, time.gmtime(FIRST_ZIP_DAY + zlib.crc32(data) % (365 * 86400))[:6])
            entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain Unix file, wherever it is made
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    write(path, packed.getvalue())


def files_in(folder: Path) -> list[Path]:
    """The files under a folder, in order, without hidden files, caches, or links that could lead outside it."""
    found = sorted(path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())
    return [path for path in found if not any(map(is_clutter, path.relative_to(folder).parts))]


def package_files(package: Path = PACKAGE) -> dict[str, bytes]:
    """The package's code and data, by paths such as stad57/core/files.py, without any notebooks that it carries."""
    paths = {f"stad57/{path.relative_to(package).as_posix()}": path for path in files_in(package)}
    return {name: path.read_bytes() for name, path in paths.items() if not name.startswith(f"{PRISTINE}/")}


def is_clutter(name: str) -> bool:
    """Whether a file or folder of this name is made by a computer rather than by a person."""
    hidden = name.startswith(".") and name not in (".", "..")
    return hidden or name in ("__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini")
