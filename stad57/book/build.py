"""Build the book, and put it in its folder without harming anything else there."""

import json
import os
import posixpath
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from tqdm import tqdm

from ..core.files import is_clutter, write
from . import contents
from .frames import draw_all
from .home_page import home_page
from .notebook_page import NotebookPage, prompts
from .reference import reference_pages

EXTRA = ("sphinx", "myst_parser", "furo", "ziamath")
RECORD = ".stad57-site.json"  # {"format": 1, "files": [the paths that were written, which alone may be removed]}
CODE_OR_LINK = re.compile(r"`+[^`]*`+|\[([^\[\]]+)\]\(<?([\w./-]+)\.(?:md|ipynb)(#[\w-]*)?>?\)")


@dataclass(frozen=True)
class Built:
    pages: int
    frames: int
    drawn: int
    size: int  # in bytes
    warnings: list[str]


def build(
    source: Path,
    target: Path,
    store: Path | None,
    lectures: Sequence[str] | None = None,
    assignments: Sequence[str] | None = None,
    jobs: int | None = None,
) -> Built:
    """Build the course in `source` into `target`. Frames are kept in `store`; with none, explorers are stills."""
    if missing := [name for name in EXTRA if not find_spec(name)]:
        raise ValueError(
            f"The web edition needs the `site` extra, and {', '.join(missing)} cannot be found. "
            'In the course folder, run: python -m pip install -e ".[site]". For a wheel, add [site] after its name.'
        )
    from .typesetting import typeset

    earlier = _written_before(target)
    taught, set_work = contents.lectures(source, lectures), contents.assignments(source, assignments)
    reels = {}
    if store:
        asked = prompts(taught)
        drawing = draw_all(asked, store, jobs or os.cpu_count() or 1)
        reels = dict(zip(asked, tqdm(drawing, "Explorers", len(asked), leave=False, disable=None), strict=True))
    notebooks = {chapter.path: NotebookPage(chapter, reels) for chapter in (*taught, *set_work)}
    guides, names = contents.guides(source), reference_pages()
    texts = {path: page.text for path, page in notebooks.items()} | guides
    texts["index"] = home_page(taught, set_work, list(guides), list(names))
    texts = {path: _relinked(path, text, texts) for path, text in texts.items()} | names
    frames = {f"frames/{r.folder.name}/{f[1]}": r.folder / f[1] for r in reels.values() for f in r.manifest["frames"]}
    with TemporaryDirectory() as scratch:
        markdown, site = Path(scratch, "markdown").resolve(), Path(scratch, "site")
        for path, text in texts.items():
            write(markdown / f"{path}.md", text)
        warnings = [failure for reel in reels.values() for failure in reel.failures] + typeset(markdown, site)
        for page in notebooks.values():
            for path, data in page.files.items():
                write(site / path, data)
        files = {path.relative_to(site).as_posix(): path for path in site.rglob("*") if path.is_file()} | frames
        _publish(files, target, earlier)
        size = sum(path.stat().st_size for path in files.values())
    return Built(len(texts), len(frames), sum(reel.drawn for reel in reels.values()), size, warnings)


def _relinked(page: str, text: str, pages: Collection[str]) -> str:
    """A link to a notebook leads to its page. One to something that is left out becomes text."""

    def mend(link: re.Match[str]) -> str:
        if not link[1]:
            return link[0]
        is_there = posixpath.normpath(posixpath.join(posixpath.dirname(page), link[2])) in pages
        return f"[{link[1]}]({link[2]}.md{link[3] or ''})" if is_there else link[1]

    return CODE_OR_LINK.sub(mend, text)


def _written_before(target: Path) -> set[str]:
    """What an earlier build wrote. A folder that holds other things, and no such build, is refused."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        return set(json.loads((target / RECORD).read_bytes())["files"])
    if target.is_file() or any(not is_clutter(path.name) for path in target.glob("*")):
        raise ValueError(f"{target} is in use, and `stad57 site` did not make it. Name a new or empty folder.")
    return set()


def _publish(files: dict[str, Path], target: Path, earlier: set[str]) -> None:
    """The record is written first, so that an interrupted build still knows its own files."""

    def record(paths: Collection[str]) -> None:
        write(target / RECORD, json.dumps({"format": 1, "files": sorted(paths)}, indent=0))

    record(earlier | set(files))
    for path, made in files.items():
        write(target / path, made.read_bytes())
    for old in (target / path for path in earlier - set(files)):
        if old.resolve().is_relative_to(target.resolve()):
            old.unlink(missing_ok=True)
            with suppress(OSError):  # it goes only if it is now empty
                old.parent.rmdir()
    record(files)
