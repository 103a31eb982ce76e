"""Markdown to pages, by Sphinx and the Furo theme. This module is also the Sphinx extension that the book needs."""

import html
import re
from io import StringIO
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils

from .formulas import formula, write_font
from .home_page import TITLE

LEAD = re.compile(r"(Definition|Result)(?= \d)|In R\b|Predict(?=\.)|Your turn")  # each opens a passage set apart
SETTINGS = {
    "project": TITLE,
    "extensions": ["myst_parser", "sphinx.ext.githubpages", __name__],
    "myst_enable_extensions": ["dollarmath", "attrs_block"],
    "myst_dmath_double_inline": True,
    "myst_dmath_allow_labels": False,
    "myst_heading_anchors": 4,
    "suppress_warnings": ["myst.header"],
    "smartquotes_action": "q",
    "add_function_parentheses": False,
    "toc_object_entries_show_parents": "hide",
    "pygments_style": "a11y-high-contrast-light",
    "html_theme": "furo",
    "html_title": TITLE,
    "html_math_renderer": "mathml",
    "html_static_path": [str(Path(__file__).with_name("static"))],
    "html_css_files": ["book.css"],
    "html_js_files": [("book.js", {"defer": "defer"}), ("explorer.js", {"defer": "defer"})],
    "html_copy_source": False,
    "html_use_index": False,
    "html_show_copyright": False,
    "html_theme_options": {"top_of_page_buttons": []},
}


def typeset(source: Path, pages: Path) -> list[str]:
    """Turn a folder of Markdown into a folder of pages. Returns Sphinx's warnings."""
    warnings = StringIO()
    with patch_docutils(), docutils_namespace():
        Sphinx(source, None, pages, source / "_trees", "html", dict(SETTINGS), None, warnings).build()
    formulas = [f for page in pages.rglob("*.html") for f in re.findall("<math.*?</math>", page.read_text("utf-8"))]
    write_font(html.unescape("".join(formulas)), pages / "_static")
    plain = re.sub(r"\x1b\[[\d;]*m", "", warnings.getvalue())
    return [line.replace(str(source), "").lstrip("/\\") for line in plain.splitlines() if line.strip()]


def _formula(writer: Any, node: nodes.Element) -> None:
    block = isinstance(node, nodes.math_block)
    mathml = formula(node.astext(), block)
    writer.body.append(f'<span class="book-{"display" if block else "inline"}">{mathml}</span>')
    raise nodes.SkipNode


def _mark_passages(app: Sphinx, tree: nodes.document) -> None:
    for bold in tree.findall(nodes.strong):
        lead = LEAD.match(bold.astext())
        if lead and not "".join(node.astext() for node in bold.parent[: bold.parent.index(bold)]):
            quoted = isinstance(bold.parent.parent, nodes.block_quote)
            (bold.parent.parent if quoted else bold.parent)["classes"].append(f"book-{nodes.make_id(lead[0])}")


def _rank_captions(app: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Sphinx calls the sidebar's captions headings, but gives a screen reader no level for them."""
    sidebar = context.get("furo_navigation_tree", "")
    context["furo_navigation_tree"] = sidebar.replace('role="heading"', 'role="heading" aria-level="2"')


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_formula, None), (_formula, None))
    app.connect("doctree-read", _mark_passages)
    app.connect("html-page-context", _rank_captions, priority=900)
