"""A filter for the formgrader's template, so that it too shows maths without the internet."""

import re

from ..sanitise import to_html


def typeset(markdown: str) -> str:
    """Text with maths, as one line of HTML. A picture kept in a file would be lost, so text with one is left alone."""
    if "$" not in markdown or re.search(r"!\[|<img", markdown):
        return markdown
    return "<div>" + to_html(markdown).strip().replace("\n", "&#10;").replace("$", "&#36;") + "</div>"
