"""Formulas as MathML, which needs no script, and the part of the STIX Two Math font that they use."""

import logging
import re
from importlib.resources import files
from io import BytesIO
from pathlib import Path
from xml.etree import ElementTree

from fontTools import subset
from fontTools.ttLib import TTFont

from ..core.mathml import to_mathml

SCRIPTED = {"msub", "msup", "msubsup", "munder", "mover", "munderover"}
ITALICS = [0x210E, *range(0x1D434, 0x1D468), *range(0x1D6E2, 0x1D71C)]  # what a browser puts in a letter's place
# By the font's own measures, a browser hangs a subscript below the tail of φ, and floats a hat far above its letter.
CLOSER = dict(SubscriptBaselineDropMin=0, SuperscriptBaselineDropMax=360, OverbarVerticalGap=75, OverbarExtraAscender=0)


def formula(tex: str, block: bool) -> str:
    """MathML that is spaced as TeX would space it, which a browser does not do by itself."""
    mathml = to_mathml(" ".join(tex.split()), "block" if block else "inline")
    math = ElementTree.fromstring(re.sub(' xmlns=".*?"', "", mathml, count=1))
    math.attrib = {"display": "block"} if block else {}
    for parent in math.iter():
        for before, item, after in zip([None, *parent], parent, [*parent[1:], None], strict=False):
            text = item.text or ""
            if item.tag in ("mo", "mi") and text.isalpha() and len(text) > 1:  # a function, such as Cov
                item.tag = "mo"
                is_apart = before is not None and (before.tag != "mo" or before.text in (")", "]"))
                is_bracketed = after is None or "".join(after.itertext()).startswith(("(", "["))
                item.attrib |= {"lspace": "0.17em" if is_apart else "0", "rspace": "0" if is_bracketed else "0.17em"}
            elif item.tag == "mo" and text in ("|", "‖"):
                item.attrib |= {"lspace": "0", "rspace": "0"}
            elif item.tag in ("mo", "mi") and len(text) == 1 and text in ".⋯…ΓΔΘΛΞΠΣΦΨΩ":
                item.tag, item.attrib = "mi", {"mathvariant": "normal"}
    for parent in list(math.iter()):
        if parent.tag in SCRIPTED and "minsize" in parent[0].attrib:  # as in \big)^2, which would sink below the line
            row = ElementTree.Element("mrow")
            row.extend([parent[0], ElementTree.Element("mi")])
            parent[0] = row
    for script in (script for parent in math.iter() if parent.tag in SCRIPTED for script in parent[1:]):
        for sign in (sign for row in script.iter("mrow") for sign in row.findall("mo")):
            sign.attrib |= {"lspace": "0", "rspace": "0"}
    return ElementTree.tostring(math, "unicode", short_empty_elements=False)


def write_font(text: str, folder: Path) -> None:
    """Write `maths.woff`, with the characters of this text, and its licence."""
    font = TTFont(BytesIO((files("ziamath") / "fonts" / "STIXTwoMath-Regular.ttf").read_bytes()), recalcTimestamp=False)
    notice = ["maths.woff is adapted from STIX Two Math.", *map(font["name"].getDebugName, (0, 13))]
    for name, value in CLOSER.items():
        getattr(font["MATH"].table.MathConstants, name).Value = value
    logging.getLogger("fontTools").setLevel(logging.WARNING)  # nbgrader turns on every logger
    cutter = subset.Subsetter(subset.Options(layout_features=["ssty", "dtls", "flac", "kern"], hinting=False))
    cutter.populate(text=f"{text}√", unicodes=ITALICS)
    cutter.subset(font)
    font.flavor = "woff"
    font.save(folder / "maths.woff")
    (folder / "maths-licence.txt").write_text("\n".join(notice), encoding="utf-8")
