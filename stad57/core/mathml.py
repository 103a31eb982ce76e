"""TeX as MathML, which browsers typeset with no script and no network."""

import html
import re
from typing import Any

from latex2mathml.converter import convert_to_element

# Where browsers set MathML differently from the way TeX sets the lectures.
TYPOGRAPHY = {
    r' xmlns=".*?" display="inline"': ' displaystyle="true"',
    r"(?<=[=(,]</mo>)<mo>−": '<mo form="prefix">−',  # a sign takes no space around it
    r"<m[io]>(log|var|cov|det|cos|arccos)</m[io]>": r'<mo lspace="0.1em" rspace="0.1em">\1</mo>',
    r"<mo>/": '<mo lspace="0" rspace="0">/',
    r"<m[io]>([ΘΛΠΦ∇])</m[io]>": r'<mi mathvariant="normal">\1</mi>',
    r'<mover accent="true">': "<mover>",  # which lifts a hat clear of its letter
}


def to_mathml(tex: str, display: str = "inline") -> str:
    """A formula, "inline" or as a "block". TeX that cannot be read is shown as it was typed."""
    try:
        mathml = _serialise(convert_to_element(re.sub(r"\{(aligned|align)\}", "{align*}", tex), display=display))
    except Exception:  # the converter has an exception of its own for each kind of slip
        return f"<code>{html.escape(tex)}</code>"
    for pattern, replacement in TYPOGRAPHY.items():
        mathml = re.sub(pattern, replacement, mathml)
    return mathml


def _serialise(element: Any) -> str:
    """The converter writes entities into its text, and its own serialiser would let a tag in `\\text` through."""
    if element.tag == "msup" and html.unescape(element[-1].text or "") == "′":
        element.tag = "mrow"  # a prime is raised already
    attributes = "".join(f' {key}="{html.escape(str(value))}"' for key, value in element.attrib.items())
    inside = html.escape(html.unescape(element.text or "")) + "".join(map(_serialise, element))
    return f"<{element.tag}{attributes}>{inside}</{element.tag}>"
