"""Make what a student wrote or printed safe to open, in a feedback page or in the formgrader."""

import base64
import html
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import nh3
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode, from_dict

from ..core.mathml import to_mathml
from ..study.runner.outputs import LONGEST_ALT, plain

TEXT = "a b blockquote br code del details div em h1 h2 h3 h4 h5 h6 hr i img li ol p pre s small span strong sub"
TABLES = "summary sup u ul table caption tbody td tfoot th thead tr"
MATHS = "math menclose mfrac mi mn mo mover mpadded mphantom mroot mrow mspace msqrt mstyle msub msubsup msup mtable"
TAGS = set(f"{TEXT} {TABLES} {MATHS} mtd mtext mtr munder munderover".split())
LAYOUT = "accent colspan columnalign display displaystyle fence form linethickness mathvariant rowspan start stretchy"
ATTRIBUTES = {"*": {*LAYOUT.split(), "lspace", "rspace", "width"}, "a": {"href"}, "img": {"src", "alt"}}
UNKNOWN_TAG = re.compile(rf"""<(?!/?(?:{"|".join(TAGS)})(?:\s*/?>|\s+[\w-]+=))""", re.IGNORECASE)  # so a<b stays
ACTIVE_TEX = re.compile(r"\\(?=href|require|style|class|cssId|mmlToken|unicode)")  # MathJax can be made to act on these
MAY_BE_ACTIVE = re.compile(rf"<[A-Za-z/!?]|\]\(|\]:|&#?\w+;|mermaid|{ACTIVE_TEX.pattern}")
PICTURE = re.compile(r"data:image/(png|jpeg|gif);base64,[A-Za-z0-9+/][A-Za-z0-9+/=\s]*")
UNDESCRIBED = "A figure drawn by the code above"
NO_MARKUP = str.maketrans("<>\"'&", "‹›”’＆")  # another's template may put it in a page unescaped
TABLE = "table table-condensed"
WIDEST = 840  # pixels
LONGEST = 50_000  # characters of Markdown; some of the parser's patterns are slow on more


class _Renderer(IPythonRenderer):
    """Maths becomes MathML, which browsers typeset without a script. Unknown tags are shown as text."""

    def inline_html(self, html: str) -> str:
        return UNKNOWN_TAG.sub("&lt;", html)

    block_html = inline_html

    def inline_math(self, body: str) -> str:
        return to_mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return to_mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return to_mathml(rf"\begin{{{name}}}{body}\end{{{name}}}", "block")

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return f'<img src="{html.escape(url)}" alt="{html.escape(text)}">'


def to_html(markdown: str, pictures: Mapping[str, str] | None = None) -> str:
    """Markdown as inert HTML. `pictures` gives a data URL for each name by which the text may refer to one."""
    return clean(_render(markdown), pictures)


def clean(markup: str, pictures: Mapping[str, str] | None = None) -> str:
    def allowed(tag: str, attribute: str, value: str) -> str | None:
        if attribute == "src":
            value = (pictures or {}).get(value.removeprefix("./").replace("%20", " "), value)
            return value if PICTURE.fullmatch(value) else None
        return None if attribute == "href" and not value.startswith(("https://", "http://")) else value

    schemes = {"http", "https", "data", "attachment"}
    tidy = {"table": {"class": TABLE}}  # for the formgrader's style sheet
    cleaned = nh3.clean(
        markup,
        TAGS,
        attributes=ATTRIBUTES,
        attribute_filter=allowed,
        url_schemes=schemes,
        set_tag_attribute_values=tidy,
    )
    # nh3 would set two attributes in a random order, and the same answer would then seem to have changed.
    cleaned = cleaned.replace(f' class="{TABLE}">', f' class="{TABLE}" style="width: auto">')
    return ACTIVE_TEX.sub("\\\\ ", cleaned)


def safe_markdown(source: str, pictures: Mapping[str, str]) -> str:
    """Markdown that any renderer may be given: as it was if plainly harmless, or else as one line of inert HTML."""
    if not MAY_BE_ACTIVE.search(source):
        return source
    return "<div>" + to_html(source, pictures).strip().replace("\n", "&#10;").replace("\r", "") + "</div>"


def safe_outputs(outputs: list[dict[str, Any]], test: bool) -> list[NotebookNode]:
    """Valid, inert outputs from a worker's reply. A test's error comes without its lines, which may be hidden."""
    safe = []
    for output in outputs:
        kind = output["output_type"]
        if kind == "stream":
            name = "stderr" if output["name"] == "stderr" else "stdout"
            safe.append(from_dict({"output_type": kind, "name": name, "text": plain(output["text"])}))
        elif kind == "error":
            lines = [] if test else [f"→ {plain(line)}" for line in output["traceback"]]
            safe.append(error_output(plain(output["ename"]), plain(output["evalue"]), lines))
        else:
            fields = {"output_type": kind, "execution_count": None} if kind == "execute_result" else {}
            data = _data(output)
            metadata = _figure(data, plain(output.get("alt", "")))
            safe.append(from_dict({"output_type": "display_data", **fields, "data": data, "metadata": metadata}))
    return safe


def error_output(name: str, message: str, lines: list[str] | None = None) -> NotebookNode:
    shown = [message] if name == "CheckFailed" else [*(lines or []), f"{name}: {message}".removesuffix(": ")]
    return from_dict({"output_type": "error", "ename": name, "evalue": message, "traceback": shown})


def errors_in(cell: NotebookNode) -> list[NotebookNode]:
    return [output for output in cell.get("outputs", []) if output.output_type == "error"]


def _data(output: dict[str, Any]) -> dict[str, str]:
    given = {kind: plain(value) for kind, value in output["data"].items()}
    data = {"text/plain": given["text/plain"]}
    for kind in ("image/png", "image/jpeg"):
        if PICTURE.fullmatch(f"data:{kind};base64,{given.get(kind, '')}"):
            return data | {kind: given[kind]}
    if "text/html" in given:
        return data | {"text/html": clean(given["text/html"])}
    if text := given.get("text/markdown") or given.get("text/latex"):
        return data | {"text/html": to_html(text)}
    return data


def _figure(data: dict[str, str], alt: str) -> dict[str, Any]:
    """A figure's text alternative, and a width that keeps it within the formgrader's page, which does not shrink it."""
    if not re.match("[A-Za-z0-9+/]{32}", png := data.get("image/png", "")):
        return {}
    pixels = int.from_bytes(base64.b64decode(png[:32])[16:20])  # where a PNG's header has its width
    words = alt[:LONGEST_ALT].translate(NO_MARKUP).strip()
    return {"image/png": {"width": min(pixels, WIDEST), "alt": words or UNDESCRIBED}}


@lru_cache(maxsize=128)
def _render(markdown: str) -> str:
    if len(markdown) <= LONGEST:
        try:
            return MarkdownWithMath(_Renderer(escape=False, exclude_anchor_links=True)).render(markdown)
        except RecursionError:
            pass
    is_html = markdown.startswith("<div>") and "\n" not in markdown  # as `safe_markdown` leaves a pasted picture
    return markdown if is_html else f"<pre>{html.escape(markdown)}</pre>"
