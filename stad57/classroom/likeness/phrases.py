"""Cut an answer into overlapping phrases that survive renamed variables, new comments and new spacing."""

import html
import keyword
import re
from functools import lru_cache

Phrase = tuple[str, ...]

TOKENS, WORDS = 6, 4  # the length of a phrase of code, and of prose
LONGEST = 100_000  # characters of one answer
# Not Python's own tokeniser, which refuses a hint's fragment and a student's unclosed bracket.
PIECE = re.compile(
    r"""(?P<skip>\#[^\n]*|^[ \t]*[rR]?(?P<doc>"{3}|'{3}).*?(?P=doc))
    |[rRfF]?(?P<quote>"{3}|'{3})(?P<long>.*?)(?P=quote)
    |[rRfF]?(?P<mark>["'])(?P<short>[^\n]*?)(?P=mark)
    |(?P<kept>\d+\.?\d*|\.[^\W\d]\w*)
    |(?P<name>[^\W\d]\w*)(?P<call>[ ]*\()?
    |\S""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
NOT_WORDS = re.compile(r"\$\$.{0,2000}?\$\$|\$[^$\n]*\$|<math.{0,20000}?</math>|</?[a-z][^<>]*>", re.DOTALL)


@lru_cache(maxsize=4096)
def phrases(source: str, is_code: bool) -> frozenset[Phrase]:
    """Every run of a few tokens or words.

    >>> phrases("total = np.sum(x) / n  # the mean", True) == phrases("s=np.sum( data )/size", True)
    True
    """
    pieces, length = (_tokens(source[:LONGEST]), TOKENS) if is_code else (_words(source), WORDS)
    return frozenset(zip(*(pieces[k:] for k in range(length)), strict=False))


def _tokens(code: str) -> list[str]:
    """Every name that the writer was free to choose becomes `v`. The text of a string, such as a derivation, stays."""
    own, tokens = set(re.findall(r"\bdef +(\w+)", code)), []
    for piece in PIECE.finditer(code):
        if name := piece["name"]:
            is_fixed = keyword.iskeyword(name) or (piece["call"] and name not in own)
            tokens += [name if is_fixed else "v", *"(" * bool(piece["call"])]
        elif piece["quote"] or piece["mark"]:
            tokens += re.findall(r"\w+|\S", piece["long"] or piece["short"] or "")
        elif not piece["skip"]:
            tokens.append(piece[0])
    return tokens


def _words(text: str) -> list[str]:
    """Formulas and numbers are left out, since right answers must share them."""
    return re.findall(r"[^\W\d_]{2,}", html.unescape(NOT_WORDS.sub(" ", text))[:LONGEST].casefold())
