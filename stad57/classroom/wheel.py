"""Pack the running package as a wheel, so that students install the very code that will mark them.

A build tool would need the network and a checkout, and would pack whatever lies in `exercises/`.
"""

import base64
import csv
import hashlib
import io
from collections.abc import Mapping
from importlib.metadata import distribution
from pathlib import Path

from ..core.files import PRISTINE, package_files, write_zip


def wheel_name() -> str:
    return f"stad57-{distribution('stad57').version}-py3-none-any.whl"


def write_wheel(folder: Path, notebooks: Mapping[str, bytes]) -> Path:
    """Write it into the folder. `notebooks` are those that `stad57 init` will lay out, by their paths in a course."""
    members = package_files() | {f"{PRISTINE}/{name}": data for name, data in notebooks.items()}
    installed = distribution("stad57")
    about = f"stad57-{installed.version}.dist-info"
    members |= {
        f"{about}/{name}": (installed.read_text(name) or "").encode() for name in ("METADATA", "entry_points.txt")
    }
    if licence := installed.read_text("licenses/LICENSE"):
        members[f"{about}/licenses/LICENSE"] = licence.encode()
    members[f"{about}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: stad57\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    rows = [(name, _hash(data), len(data)) for name, data in members.items()]
    csv.writer(record := io.StringIO()).writerows([*rows, (f"{about}/RECORD", "", "")])
    write_zip(path := folder / wheel_name(), members | {f"{about}/RECORD": record.getvalue().encode()})
    return path


def _hash(data: bytes) -> str:
    return "sha256=" + base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
