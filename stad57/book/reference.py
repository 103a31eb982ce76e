"""The reference: every public name, with what Shift+Tab shows for it."""

import inspect
import re
from collections import defaultdict
from functools import cached_property
from html import escape
from importlib import import_module
from typing import Any

from .. import explore
from .notebook_page import fenced, raw

PAGES = {"data": "Data", "theory": "Models", "analysis": "Analysis", "plots": "Plots", "explore": "Explorers"}
OTHERS = "Study"
ARGUMENT = re.compile(r"^(\*{0,2}\w+(?:, \w+)*)(?:: | {2,})(.*(?:\n +.*)*)\n?", re.M)


def public_names() -> dict[str, Any]:
    package = import_module("stad57")
    names = {name: getattr(package, name) for name in package.__all__}
    return names | {f"explore.{name}": getattr(explore, name) for name in dir(explore)}


def reference_pages() -> dict[str, str]:
    """Markdown, by the page's path with no suffix."""
    entries = defaultdict(list)
    for name, value in sorted(public_names().items(), key=lambda item: item[0].lower()):
        module = value.__name__ if inspect.ismodule(value) else value.__module__
        room = "explore" if name.startswith("explore.") else module.split(".")[1]
        entries[PAGES.get(room, OTHERS)].append(_entry(name, value))
    return {
        f"names/{title.lower()}": "\n\n".join([f"# {title}", *entries[title]]) for title in (*PAGES.values(), OTHERS)
    }


def _entry(name: str, value: Any) -> str:
    body = [_docstring(value)]
    if inspect.isclass(value):
        body += [_entry(key, member) for key, member in vars(value).items() if _is_shown(key, member)]
    if inspect.ismodule(value):
        return fenced(f"{{py:data}} {name}", "\n" + body[0])
    if isinstance(value, property | cached_property):
        return fenced(f"{{py:attribute}} {name}", "\n" + body[0])
    return fenced(
        f"{{py:{'class' if inspect.isclass(value) else 'function'}}} {name}{_call(value)}", "\n\n".join(["", *body])
    )


def _is_shown(name: str, member: Any) -> bool:
    is_code = inspect.isfunction(member) or isinstance(member, property | cached_property)
    return is_code and not name.startswith("_") and bool(member.__doc__)


def _call(function: Any) -> str:
    """The signature as it would be typed, with no annotations."""
    signature = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    return re.sub(r"<function (\w+) at \w+>", r"\1", str(inspect.Signature(bare)))


def _docstring(value: Any) -> str:
    """Docstrings are plain text, so none of their signs may be taken for Markdown."""
    return "\n\n".join(map(_paragraph, (inspect.getdoc(value) or "").split("\n\n")))


def _paragraph(text: str) -> str:
    if text.startswith(">>>"):
        return fenced("pycon", text)
    if not ARGUMENT.sub("", text) and not text.startswith(("R:", "Returns")):
        rows = "".join(f"<dt>{escape(term)}</dt><dd>{_inline(words)}</dd>" for term, words in ARGUMENT.findall(text))
        return raw(f'<dl class="book-arguments">{rows}</dl>')
    if re.search(r"^ |\S {2,}\S", text, re.M):
        return fenced("text", text)
    return raw(f"<p>{_inline(text)}</p>")


def _inline(text: str) -> str:
    return re.sub(r"`([^`]+)`", r'<code class="literal">\1</code>', escape(text))
