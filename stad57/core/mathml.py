"""TeX as MathML, which browsers typeset with no script and no network."""

import html
import re
from typing import Any

from latex2mathml.converter import convert_to_element

# Without a font made for mathematics, a browser leaves subscripts on the line.
FONTS = "'Latin Modern Math', 'STIX Two Math', 'Cambria Math', 'DejaVu Math TeX Gyre', math"
# Where browsers set MathML differently from the way TeX sets the lectures.
TYPOGRAPHY = {
    r' xmlns=".*?" display="inline"': f' displaystyle="true" style="font-family: {FONTS}"',
    r"(?<=[=(,]</mo>)<mo>−": '<mo form="prefix">−',  # a sign takes no space around it
    r"<m[io]>(log|var|cov|det|cos|arccos)</m[io]>": r'<mo lspace="0.1em" rspace="0.1em">\1</mo>',
    r"<mo>/": '<mo lspace="0" rspace="0">/',
    r"<m[io]>([ΘΛΠΦ∇])</m[io]>": r'<mi mathvariant="normal">\1</mi>',
    r'<mover accent="true">': "<mover>",  # which lifts a hat clear of its letter
}
# How MathML's layouts are written on one line.
LAYOUTS = {"mfrac": "{}/{}", "msqrt": "√{}"} | dict.fromkeys(["msub", "munder"], "{}_{}")
LAYOUTS |= dict.fromkeys(["msup", "mover"], "{}^{}") | dict.fromkeys(["msubsup", "munderover"], "{}_{}^{}")
JOINERS = {"mtr": ", ", "mtable": "; "}
ACCENTS = {"^": "\u0302", "~": "\u0303", "¯": "\u0304"}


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


def to_text(text: str) -> str:
    r"""Text with LaTeX between dollar signs, made readable in a terminal.

    >>> to_text(r"Use $\frac{1 - \theta_1^2}{n}$.")
    'Use (1−θ_1^2)/n.'
    """

    def formula(match: re.Match[str]) -> str:
        try:
            return _flatten(convert_to_element(match[1]))
        except Exception:  # as in to_mathml
            return match[1]

    return re.sub(r"\$(.+?)\$", formula, text)


def _flatten(element: Any) -> str:
    inner = [_flatten(child) for child in element]
    if element.tag not in LAYOUTS:
        return html.unescape(element.text or "") + JOINERS.get(element.tag, "").join(inner)
    if element.tag == "mover" and inner[1] in ACCENTS:
        return inner[0] + ACCENTS[inner[1]]
    return LAYOUTS[element.tag].format(*(f"({x})" if re.search(r".[-−+/,=]", x) else x for x in inner))
