"""Fill the templates in `templates/`. Everything is escaped unless a filter here has made it safe."""

from functools import lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..grade.class_marks import number
from ..sanitise import clean, to_html

COLOURS = HtmlFormatter(style="friendly", nobackground=True)


@lru_cache(maxsize=64)
def _code(source: str) -> Markup:
    return Markup(highlight(source[:100_000], PythonLexer(), COLOURS))


PAGES = Environment(loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True)
PAGES.globals["code_colours"] = Markup(COLOURS.get_style_defs(".highlight"))
PAGES.filters |= {
    "number": number,
    "code": _code,
    "clean": lambda markup: Markup(clean(markup)),
    "markdown": lambda text: Markup(to_html(text)),
    "inline": lambda text: Markup(to_html("# " + text).strip().removeprefix("<h1>").removesuffix("</h1>")),
}
