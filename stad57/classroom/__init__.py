"""An instructor's work: release, collect, repair, run, report and export."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

# If it can, jsonschema imports this optional parser of web addresses. That takes as long as all the rest of nbgrader
# does to start, and no notebook's schema uses it. None makes the import fail at once, which jsonschema allows for.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


@contextmanager
def quick_imports() -> Iterator[None]:
    """Libraries stay until the end, so spare the garbage collector its searches through them, now and at exit."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
