"""A notebook as a page of Markdown, which reads well with no kernel."""

import base64
import json
import posixpath
import re
from collections.abc import Mapping
from hashlib import sha256
from html import escape
from inspect import signature
from io import BytesIO
from urllib.parse import quote

from nbformat import NotebookNode
from PIL import Image

from .. import explore
from .contents import Chapter, sole_call
from .frames import Call, Reel

PICTURES = {"image/png": "png", "image/jpeg": "jpg", "image/gif": "gif"}
# What stands in for a cell that is nothing without a kernel.
STAND_INS = {
    "practice": ("Practice", "the notebook asks questions with fresh numbers, marks them, and shows the working."),
    "progress": ("Your progress", "the notebook shows a map of the course, with what you have done and what is next."),
}


def fenced(language: str, text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


def raw(html: str) -> str:
    return fenced("{raw} html", html)


def explorer_call(cell: NotebookNode) -> Call | None:
    """The explorer that a cell shows, if that is all it does."""
    name, arguments, keywords = sole_call(cell)
    module, _, name = name.partition(".")
    if module != "explore" or name not in dir(explore):
        return None
    bound = signature(getattr(explore, name)).bind(*arguments, **keywords).arguments
    return Call(name, tuple((key, tuple(value) if isinstance(value, list) else value) for key, value in bound.items()))


def prompts(chapters: list[Chapter]) -> dict[Call, str]:
    """Each explorer, with the Predict prompt before it and the folded answer after it."""
    found: dict[Call, str] = {}
    for cells in (chapter.notebook.cells for chapter in chapters):
        texts = ["", *(cell.source for cell in cells), ""]
        for before, cell, after in zip(texts, cells, texts[2:], strict=False):
            if call := explorer_call(cell):
                question = before.rpartition("**Predict")[2]
                answer = after.partition("</details>")[0]
                found[call] = f"{found.get(call, '')}\n{question}\n{answer}"
    return found


class NotebookPage:
    """`text` is the page. `files` holds what it shows or offers, by their paths in the site."""

    def __init__(self, chapter: Chapter, reels: Mapping[Call, Reel]) -> None:
        self._chapter, self._reels = chapter, reels
        self._folder, self._download = posixpath.dirname(chapter.path), quote(f"{chapter.name}.ipynb")
        self.files = {f"{self._folder}/{name}": data for name, data in chapter.support.items()}
        self.files[f"{chapter.path}.ipynb"] = json.dumps(chapter.notebook, indent=1, ensure_ascii=False).encode()
        text = "\n\n".join(map(self._cell, chapter.notebook.cells))
        text = text if chapter.heading else f"# {chapter.name}\n\n{text}"
        self.text = re.sub(r"^# .*", lambda title: f"{title[0]}\n\n{raw(self._offer())}\n", text, count=1, flags=re.M)

    def _offer(self) -> str:
        reason = "to run and change its code" if self._folder == "lectures" else "to answer it and have it checked"
        if any(sole_call(cell)[0] == "question" for cell in self._chapter.notebook.cells):
            reason = "to see your own numbers, and have your answers checked"
        return f'<p class="book-offer"><a download href="{self._download}">Download the notebook</a> {reason}.</p>'

    def _cell(self, cell: NotebookNode) -> str:
        if cell.cell_type == "markdown":
            return self._prose(cell)
        if cell.cell_type != "code" or not cell.source.strip():
            return ""
        name, arguments, keywords = sole_call(cell)
        if name == "derivation_pad":
            return self._pad(**dict(zip(("text", "model", "goal"), arguments, strict=False)), **keywords)
        code = fenced("python", cell.source)
        if name in STAND_INS:
            title, words = STAND_INS[name]
            return f"{code}\n\n{self._card(title, f'<p>Here {self._linked(words)}</p>')}"
        if (call := explorer_call(cell)) and call in self._reels:
            return f"{code}\n\n{raw(self._explorer(self._reels[call]))}"
        return "\n\n".join([code, *map(self._output, cell.outputs)])

    def _prose(self, cell: NotebookNode) -> str:
        if cell.source.strip() == "YOUR ANSWER HERE":
            return self._card("Written answer", f"<p>{self._linked('Write it at this place in the notebook.')}</p>")
        text = cell.source
        pictures = {name: data for name, data in self._chapter.support.items() if name in text}
        for name, bundle in cell.get("attachments", {}).items():
            pictures[f"attachment:{name}"] = base64.b64decode(next(iter(bundle.values())))

        def shown(picture: re.Match[str]) -> str:
            if picture[2] not in pictures:
                return picture[0]
            file = self._keep(pictures[picture[2]], posixpath.splitext(picture[2])[1])
            return f'<img src="{file}" alt="{escape(picture[1])}" loading="lazy">'

        return re.sub(r"!\[([^\]]*)\]\(([^)]+)\)", shown, text)

    def _linked(self, words: str) -> str:
        return words.replace("the notebook", f'<a download href="{self._download}">the notebook</a>')

    def _card(self, title: str, body: str) -> str:
        return raw(f'<div class="book-card"><p class="book-card-title">{title}</p>{body}</div>')

    def _pad(self, text: str = "", model: str = "stationary", goal: str | None = None) -> str:
        facts = {"Model": model, "Goal": goal, "Start from": text}
        lines = {term: "\n".join(map(str.strip, fact.strip().splitlines())) for term, fact in facts.items() if fact}
        rows = "".join(f"<dt>{term}</dt><dd>{escape(fact)}</dd>" for term, fact in lines.items())
        advice = self._linked("Or type it into the notebook, which checks each line.")
        return self._card("Work it on paper", f"<dl>{rows}</dl><p>{advice}</p>")

    def _explorer(self, reel: Reel) -> str:
        folder = posixpath.relpath(f"frames/{reel.folder.name}", self._folder)
        (_, file, equation, verdict), (width, height) = reel.manifest["frames"][0], reel.manifest["size"]
        manifest = json.dumps(reel.manifest | {"folder": folder}, ensure_ascii=False, separators=(",", ":"))
        manifest = manifest.replace("<", r"\u003c")
        return (
            '<div class="book-explorer" role="group" aria-label="Explorer"><div class="book-controls"></div>'
            f'<div class="book-caption" aria-live="polite" aria-atomic="true"><p>{escape(equation)}</p>'
            f'<p>{escape(verdict)}</p></div><div class="book-stage"><img src="{folder}/{file}" loading="lazy" '
            f'width="{width:.0f}" height="{height:.0f}" alt="{escape(reel.manifest["description"])}"></div>'
            f'<script type="application/json">{manifest}</script></div>'
        )

    def _output(self, output: NotebookNode) -> str:
        data = output.get("data", {})
        if kind := next((kind for kind in PICTURES if kind in data), None):
            return raw(self._figure(output, kind))
        if "text/html" in data:
            return raw(f'<div class="book-output">{data["text/html"]}</div>')
        if "text/latex" in data:
            return fenced("{math}", data["text/latex"].strip().strip("$"))
        error = f"{output.ename}: {output.evalue}" if output.output_type == "error" else ""
        text = (output.get("text") or data.get("text/plain") or error).rstrip()
        return raw(f'<pre class="book-output">{escape(text)}</pre>') if text else ""

    def _figure(self, output: NotebookNode, kind: str) -> str:
        """A link to itself, since a phone shows it small. Its size is given, so the text keeps still as it loads."""
        picture, notes = base64.b64decode(output.data[kind]), output.get("metadata", {}).get(kind, {})
        across, down = Image.open(BytesIO(picture)).size
        file, width = self._keep(picture, f".{PICTURES[kind]}"), int(notes.get("width", across))
        alt = escape(notes.get("alt") or output.data.get("text/plain", "Figure"))
        size = f'width="{width}" height="{round(down * width / across)}"'
        return f'<a class="book-figure" href="{file}"><img src="{file}" {size} loading="lazy" alt="{alt}"></a>'

    def _keep(self, picture: bytes, suffix: str) -> str:
        file = f"figures/{sha256(picture).hexdigest()[:12]}{suffix}"
        self.files[file] = picture
        return posixpath.relpath(file, self._folder)
