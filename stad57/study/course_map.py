"""The map that `progress` shows: a table with links in a notebook, and plain text in a terminal."""

import os
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from ..core.tables import Table

HEADINGS = ("Lecture", "Lab", "Problem set", "Practice")
FURTHER = "Further topics"
# Inline, and in JupyterLab's own colours, so that it follows the theme. The sign says what the colour does.
TONES = {
    "done": ("✓", "success-color1, #2e7d32"),
    "begun": ("◐", "brand-color1, #1976d2"),
    "needy": ("!", "warn-color0, #b26a00"),
    "new": ("○", "content-font-color2, #757575"),
}
CELL = "text-align:left;padding:3px 18px 3px 6px;max-width:none"


class Entry(NamedTuple):
    """Words, one of the `TONES`, and a path inside the course. The default is for what the folder does not have."""

    text: str = "-"
    tone: str = ""
    link: str = ""


class Row(NamedTuple):
    lecture: Entry
    lab: Entry
    problem_set: Entry = Entry("")
    practice: Entry = Entry("")
    further: bool = False

    @property
    def entries(self) -> tuple[Entry, ...]:
        return self.lecture, self.lab, self.problem_set, self.practice


@dataclass(frozen=True)
class CourseMap:
    course: Path
    title: str
    rows: list[Row]
    next: Entry

    def table(self) -> Table:
        columns = {heading: [row.entries[i].text for row in self.rows] for i, heading in enumerate(HEADINGS)}
        return Table(self.title, columns, [f"Next: {self.next.text}"])

    def text(self) -> str:
        cells = [list(HEADINGS), *([entry.text for entry in row.entries] for row in self.rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        head, *lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
        return "\n".join([self.title, "", head, *self._divided(lines, f"\n{FURTHER}"), "", f"Next: {self.next.text}"])

    def html(self) -> str:
        head = "".join(f'<th style="{CELL}">{heading}</th>' for heading in HEADINGS)
        rows = ["<tr>" + "".join(map(self._cell, row.entries)) + "</tr>" for row in self.rows]
        body = "".join(self._divided(rows, f'<tr><th colspan="4" style="{CELL}">{FURTHER}</th></tr>'))
        callout = "margin:0.6em 0;padding:6px 10px;border-left:4px solid var(--jp-brand-color1, #1976d2)"
        return (
            f'<div class="stad57-progress mathjax_ignore"><b>{self.title}</b>'
            f'<p style="{callout}"><b>Next:</b> {self._linked(self.next)}</p>'
            f'<table style="margin:0;font-size:inherit;table-layout:auto">'
            f"<thead><tr>{head}</tr></thead>{body}</table></div>"
        )

    def _divided(self, lines: list[str], heading: str) -> list[str]:
        core = sum(not row.further for row in self.rows)
        return [*lines[:core], heading, *lines[core:]] if lines[core:] else lines

    def _cell(self, entry: Entry) -> str:
        if not entry.tone:
            return f'<td style="{CELL}">{self._linked(entry, "color:inherit")}</td>'
        sign, colour = TONES[entry.tone]
        mark = f'<b style="display:inline-block;width:1.2em;color:var(--jp-{colour})">{sign}</b>'
        weight = f"color:var(--jp-{colour})" if entry.tone == "new" else "font-weight:600"
        return f'<td style="{CELL};{weight}">{mark}{self._linked(entry, "color:inherit")}</td>'

    def _linked(self, entry: Entry, style: str = "") -> str:
        """JupyterLab follows a link from the notebook's folder, which is where its kernel starts."""
        target, text = (self.course / entry.link).resolve(), escape(entry.text)
        if not entry.link or not target.is_file() or target.anchor != Path.cwd().anchor:  # as on another drive
            return text
        return f'<a href="{quote(Path(os.path.relpath(target)).as_posix())}" style="{style}">{text}</a>'
