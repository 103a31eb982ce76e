"""Fill the templates in `templates/`. Everything is escaped unless a filter here has made it safe."""

import re
from functools import lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..grade.class_marks import number
from ..sanitise import UNDESCRIBED, clean, to_html

COLOURS = HtmlFormatter(style="xcode", nobackground=True)  # one of the few with enough contrast throughout


@lru_cache(maxsize=64)
def _code(source: str) -> Markup:
    return Markup(highlight(source[:100_000], PythonLexer(), COLOURS))


def _described(markup: str) -> Markup:
    """Inert HTML in which every picture has a text alternative, if only to say that it came with none."""
    return Markup(re.sub(r'<img(?:[^">]|"[^"]*")*>', _with_alt, markup))


def _with_alt(tag: re.Match[str]) -> str:
    attributes = dict(re.findall(r' ([\w-]+)="([^"]*)"', tag[0]))
    attributes["alt"] = attributes.get("alt", "").strip() or "A picture that came with no description"
    return "<img" + "".join(f' {name}="{value}"' for name, value in attributes.items()) + ">"


PAGES = Environment(loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True)
PAGES.globals["code_colours"] = Markup(COLOURS.get_style_defs(".highlight"))
PAGES.filters |= {
    "number": number,
    "code": _code,
    "alt": lambda output: output.metadata.get("image/png", {}).get("alt", UNDESCRIBED),
    "clean": lambda markup: _described(clean(markup)),
    "markdown": lambda text: _described(to_html(text)),
    "inline": lambda text: Markup(to_html("# " + text).strip().removeprefix("<h1>").removesuffix("</h1>")),
}
