"""The book's first page: a table of the course, and the contents for the sidebar."""

import re
from collections.abc import Iterable

from .contents import Chapter
from .notebook_page import fenced

TITLE = "A first course in time series"
WELCOME = """\
Sales, temperatures, fish stocks and share prices all come in time order, and each value remembers those before it.
This book shows how to describe that memory, fit a model to it, and forecast.

Read the lectures in order. At each **Predict**, commit to a guess, move the sliders, and open the answer last.
Every lecture and assignment is also a notebook, which runs its code and checks your work.
[The students' guide](docs/students.md) says how to set that up."""


def _topic(chapter: Chapter) -> str:
    """A heading such as "Lecture 04: The ACF" without its label."""
    return re.sub(r"^[\w ]+ \d+p?: ", "", chapter.heading or chapter.name)


def _number(chapter: Chapter) -> str:
    return re.match(r"(\d+p?\b)?", chapter.name)[0]  # type: ignore[index]


def _sidebar(caption: str, entries: Iterable[str]) -> str:
    listed = "\n".join(entries)
    return fenced("{toctree}", f":hidden:\n:caption: {caption}\n\n{listed}") if listed else ""


def home_page(lectures: list[Chapter], assignments: list[Chapter], guides: list[str], reference: list[str]) -> str:
    by_number = {_number(chapter): chapter for chapter in assignments if _number(chapter)}
    rows, shown = [], set()
    for lecture in lectures:
        kinds = {"Lab": by_number.get(_number(lecture)), "Problem set": by_number.get(f"{_number(lecture)}p")}
        work = " ".join(f"[{kind}](<{each.path}.md>)" for kind, each in kinds.items() if each)
        shown |= {each.path for each in kinds.values() if each}
        rows.append(f"- *{_number(lecture) or '·'}* [{_topic(lecture)}](<{lecture.path}.md>) {work}")
    rows += [f"- *·* [{each.heading or each.name}](<{each.path}.md>)" for each in assignments if each.path not in shown]
    parts = {
        "Lectures": lectures,
        "Labs": [each for each in assignments if _number(each).isdigit()],
        "Problem sets": [each for each in assignments if _number(each).endswith("p")],
        "Other work": [each for each in assignments if not _number(each)],
    }
    sidebars = [
        _sidebar(caption, (f"{_number(each)}\u2002{_topic(each)} <{each.path}>".strip() for each in chapters))
        for caption, chapters in parts.items()
    ]
    sidebars += [_sidebar("Guides", guides), _sidebar("Every name", reference)]
    return "\n\n".join([f"# {TITLE}", WELCOME, "{.book-contents}\n" + "\n".join(rows), *sidebars])
