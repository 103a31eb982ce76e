"""Draw the explorers' frames ahead, on every core, and keep them for the next build."""

import hashlib
import inspect
import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from importlib.util import resolve_name
from io import BytesIO
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from PIL import Image

from .. import explore
from ..core.digests import digest
from ..core.files import PACKAGE, files_in, write
from ..explore.engine import Explorer
from .moves import Control, listed_moves, settings

WIDTH = 1120  # pixels, shown on at most 840
WEBP = {"quality": 65, "method": 5}
DRAWN_BY = ("core", "data", "theory", "analysis", "plots", "explore")
LIBRARIES = ("matplotlib", "numpy", "pandas", "pillow", "scipy", "statsmodels")


@dataclass(frozen=True)
class Call:
    """`explore.name(**arguments)`, as a lecture has it."""

    name: str
    arguments: tuple[tuple[str, Any], ...]

    def explorer(self) -> Explorer:
        return getattr(explore, self.name)(**dict(self.arguments))


@dataclass(frozen=True)
class Reel:
    """One explorer's frames.

    folder    Where the pictures are kept.
    manifest  What `explorer.js` reads: the controls, and each frame's values, file and caption.
    drawn     How many of the frames are new.
    failures  The settings that could not be drawn, which are left out.
    """

    folder: Path
    manifest: dict[str, Any]
    drawn: int
    failures: list[str]


def draw_all(prompts: dict[Call, str], store: Path, jobs: int) -> Iterator[Reel]:
    """A reel for each call, in order."""
    if min(jobs, len(prompts)) <= 1:
        yield from map(partial(draw, store), prompts, prompts.values())
        return
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already use every core
    with ProcessPoolExecutor(min(jobs, len(prompts)), get_context("spawn")) as pool:
        yield from pool.map(partial(draw, store), prompts, prompts.values())


def draw(store: Path, call: Call, prompt: str) -> Reel:
    """Draw whichever of the frames that the prompt needs are not in the store."""
    explorer = call.explorer()
    controls = [Control.of(name, widget) for name, widget in explorer.controls.items()]
    folder, captions = _folder(store, call), {}
    with suppress(OSError, ValueError):
        captions = json.loads((folder / "captions.json").read_bytes())
    frames, drawn, failures = [], 0, []
    for setting in settings(controls, prompt, listed_moves().get(call.name, [])):
        file, values = f"{_short(setting)}.webp", dict(zip(explorer.controls, setting, strict=True))
        if file not in captions or not (folder / file).is_file():
            try:
                explorer.set(**values)
            except Exception as error:  # one bad corner must not cost the whole book
                failures.append(f"explore.{call.name} could not be drawn at {values}: {error}")
                continue
            write(folder / file, _webp(explorer.screen.jpeg))
            captions[file] = [explorer.screen.equation, explorer.screen.verdict]
            drawn += 1
        frames.append([setting, file, *captions[file]])
    write(folder / "captions.json", json.dumps(captions))
    manifest = {
        "controls": list(map(_described, controls)),
        "frames": frames,
        "size": explorer.screen.size,
        "description": explorer.screen.description,
        "drag": _drag_area(explorer),
    }
    return Reel(folder, manifest, drawn, failures)


def _described(control: Control) -> dict[str, Any]:
    values = list(control.stops.values())
    scale = {"min": values[0], "max": values[-1], "step": control.step} if control.step else {"options": values}
    return {"label": control.label, **scale}


def _drag_area(explorer: Explorer) -> dict[str, Any] | None:
    if not explorer.drag:
        return None
    panel, *names = explorer.drag
    limits = [list(map(float, panel.get_xlim())), list(map(float, panel.get_ylim()))]
    return {"box": explorer.screen.pad, "limits": limits, "controls": list(map(list(explorer.controls).index, names))}


def _webp(jpeg: bytes) -> bytes:
    picture, file = Image.open(BytesIO(jpeg)), BytesIO()
    picture.resize((WIDTH, picture.height * WIDTH // picture.width), Image.Resampling.HAMMING).save(
        file, "webp", **WEBP
    )
    return file.getvalue()


def _short(value: Any) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:10]


def _folder(store: Path, call: Call) -> Path:
    """Named after all that decides the pictures, so that neither a build nor a browser can reuse a stale one."""
    code = _unit_code(getattr(explore, call.name).__module__)
    stem = f"{call.name}-{_short(call.arguments)}"
    folder = store / f"{stem}-{_short([_library(), digest(code), WIDTH, WEBP])}"
    for outdated in set(store.glob(f"{stem}-*")) - {folder}:
        shutil.rmtree(outdated, ignore_errors=True)
    return folder


@cache
def _library() -> list[str]:
    paths = [path for room in DRAWN_BY for path in files_in(PACKAGE / room)]
    return [digest({str(path.relative_to(PACKAGE)): path.read_bytes() for path in paths}), *map(version, LIBRARIES)]


def _unit_code(name: str) -> dict[str, bytes]:
    """The source of a unit's module, and of the units' modules that it imports."""
    code, waiting = {}, [name]
    while waiting:
        module = sys.modules[waiting.pop()]
        source = inspect.getsource(module)
        code[module.__name__] = source.encode()
        imported = {resolve_name(found, module.__package__) for found in re.findall(r"^from (\.\S*)", source, re.M)}
        waiting += [other for other in imported if other.startswith("stad57.units.") and other not in code]
    return code
