"""Plain text, LaTeX and Unicode, brought to one stream of tokens."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from functools import cache, partial
from typing import NamedTuple

from .tree import Unreadable

_NAMES = """alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega
    Gamma Delta Theta Lambda Pi Phi Psi Omega Sigma nabla ell"""
GREEK = dict(zip(_NAMES.split(), "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΠΦΨΩΣ∇ℓ", strict=True))
MOMENTS = {"var": "Var", "variance": "Var", "cov": "Cov", "corr": "Corr", "cor": "Corr", "sd": "sd"}
FUNCTIONS = {"log", "exp", "sqrt", "abs", "min", "max", "cos", "sin", "tan", "arccos", "floor", "ceil"}
ACCENTS = {"hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
KEYWORDS = {
    "sum",
    "prod",
    "lim",
    "frac",
    "inf",
    "pacf",
    "diff",
    "partial",
    "int",
    "begin",
    *FUNCTIONS,
    *ACCENTS,
    *GREEK,
}
SHORT_WORDS = {"by", "as", "if", "so", "or", "in", "is", "of", "to", "we", "it", "at", "on", "be", "no", "an"}
SHORT_WORDS |= {"up", "us", "do", "go", "my", "me", "ok", "eq", "ie", "vs"}

_SPELLINGS = {
    "-": "− – — ‐", "*": r"· × ⋅ ∙ ∗ \cdot \times \ast", "/": r"÷ \div", "^": "**", "=": r"== ≡ \equiv",
    ":=": r"≔ \coloneqq", "<=": r"≤ ⩽ \le \leq \leqslant", ">=": r"≥ ⩾ \ge \geq \geqslant", "<": r"\lt", ">": r"\gt",
    "!=": r"≠ \ne \neq", "≈": r"~= \approx \simeq", "∝": r"\propto", "->": r"→ --> \to \rightarrow \longrightarrow",
    "=>": r"⇒ ⟹ ⇔ ⟺ ∴ ==> <=> \Rightarrow \implies \iff \therefore \Leftrightarrow \Longrightarrow",
    "...": r"… ⋯ \dots \ldots \cdots", "|": r"∣ \mid \vert \lvert \rvert", "±": r"+- +/- \pm", "~": r"∼ \sim",
    "{": r"\{", "}": r"\}", ";": r"\quad \qquad", "'": "′ ’", "⌊": r"\lfloor", "⌋": r"\rfloor",
    "inf": r"∞ infty infinity Inf oo", "sum": "∑ Σ Sum", "prod": "∏", "sqrt": "√", "partial": "∂", "log": "ln",
    "phi": "ϕ varphi", "theta": "ϑ vartheta", "epsilon": "ϵ varepsilon eps", "mu": "µ", "rho": "varrho", "Delta": "∆",
    "frac": "dfrac tfrac", "hat": "widehat", "tilde": "widetilde", "bar": "overline", "E": "𝔼", "for": "∀ forall",
    "in": "∈", "sigma": "sig", "int": "∫", "pacf": "PACF", "arccos": "acos", "since": "∵",
}  # fmt: skip
SPELLINGS = {letter: name for name, letter in GREEK.items()}
SPELLINGS |= {other: usual for usual, others in _SPELLINGS.items() for other in others.split()}
LOWERED, RAISED = "₀-₎ₐ-ₜᵢ-ᵥⱼ", "⁰ⁱ⁴-ⁿ¹²³ʰʲᵏᵐᵗˢᵖᵈ"
# Subscripts typed on the line, as in Xt, Wt-1, X_t+h, ψj-1 and Pn.
SERIES, TIME, SHIFT = "(?!Ln)[XYZWVULP]", "[tsn](?![a-z])", r"[-+](?:1[0-3]|[0-9hjkm])(?![\w(\[]|\.[0-9])"
PATTERN = re.compile(
    rf"""(?P<ampersand>(?<=[\w)\]}}])\ &\ (?=\w))
    |(?P<skip>(?:\s\s+|(?<![-+,\s])\s*(?:\.\.\.+|…)\s*)\((?:[0-9.]+|\*+|[iv]+)\)\s*$
        |\s+[:;]-?[()]\s*$|\s+|(?<=[\])])!+\s*$|[$&`✓✔∎□■]
        |\\[\\,;:! ()\[\]]|\\(?:begin|end|tag|label|hspace|color)\*?\{{(?!\w*matrix)[^{{}}]*\}}
        |\\(?:underline|cancel|hfill|(?:black)?square|item|newline|noindent)(?![a-zA-Z])
        |\\(?:left|right|middle|[bB]igg?[lrm]?|displaystyle|limits|nonumber|notag|boxed|checkmark|qed)(?![a-zA-Z]))
    |(?P<comment>(?:\#|%|//|←).*)|(?P<dash>(?<!\S)---?(?!\S))
    |\\(?:text(?:rm|it|bf)?|mbox|operatorname|math(?:rm|bb|bf|sf|cal|it))\s*(?:\{{(?P<text>[^{{}}]*)\}}|(?P<letter>\w))
    |(?P<number>(?:[0-9]+\.[0-9]+|(?<!\.)\.[0-9]+|[0-9]+)(?:e-[0-9]+)?)
    |(?P<lowered>[{LOWERED}]+)|(?P<raised>[{RAISED}]+)|(?P<fraction>[¼½¾⅓⅔])
    |(?P<word>\b(?:i\.e|e\.g|s\.t|w\.r\.t|i\.i\.d|d\.p|s\.f)\b\.?|\b(?:NB|QED)\b|\b[a-zA-Z]+['’](?:s|t|re|ve|ll)\b
        |[⊥①-⑳]|\\perp\b|(?<=\s)(?:[~∼]|\\sim)(?=\s)|\b(?:S?AR|S?MA|S?ARI?MA|G?ARCH|WN)\([0-9pdq,\ ]+\))
    |(?P<point>(?<=[\w)\]}}])\.(?=[\w(\\])(?![0-9]|[A-Z][a-z]+\b(?!\())|(?<=[0-9)]\ )x(?=\ [\w(\\]))
    |(?P<timed>\b[XYZWVU][ijk](?![a-z])(?:{SHIFT})*|(?:{SERIES}|(?<![a-zA-Z])[xyw])~?{TIME}(?:{SHIFT})*|_[tsnhjk](?:{SHIFT})+
        |(?:ψ|psi|(?<![0-9(])(?:π|pi))j(?![a-z/])(?:{SHIFT})*)
    |(?P<command>\\[a-zA-Z]+)|(?P<letters>[a-zA-Z](?:(?!{SERIES}~?{TIME})[a-zA-Z])*)
    |(?P<sign><=>|==>|-->|\+/-|\.\.\.+|\.\.|\*\*|[<>!=:]=|~=(?=\s*[-0-9])|=>|->|\\[{{}}]|.)""",
    re.VERBOSE,
)
INSIDE = r"(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*"  # what a pair of braces holds
REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in {
        r"^([^=]*=.*?)<--?(?=\s+[a-zA-Z])": r"\1#",  # an arrow from a remark to its equation
        r"^(\s*[a-zA-Z][\w\[\]]*\s+)<-(?=\s)": r"\1:=",  # R's assignment
        rf"\\(?:under|over)brace\{{({INSIDE})\}}(?:[_^](?:\{{{INSIDE}\}}|\w))?": r" \1",
        r"\b([hjkm]) (?:is |be )?at least\b": r"\1 >=",
        r"\b([hjkm]) (?:is |be )?(?:greater|bigger|more) than\b(?! or)": r"\1 >",
        r"\bpositive (?:lags? )?([hjkm])\b|\b([hjkm]) (?:is |be )?positive\b": r"\1\2 > 0",
        r"\\math\w+\{([VC])\}\\(?:mathrm|text)\{(ar|ov|orr)\}": r"\1\2",
        rf"\\(?:overset|stackrel)\{{{INSIDE}\}}\{{?=\}}?|=:": "=",
    }.items()
]
PIECE = re.compile("|".join(sorted({*KEYWORDS, "Var", "Cov", "Corr"}, key=lambda word: (-len(word), word))) + "|.")


class Token(NamedTuple):
    kind: str  # number, name, word (of prose), sign or end
    text: str
    column: int
    joined: bool = False  # no space comes before it


def tokenise(line: str, known: Collection[str] = ()) -> list[Token]:
    """The tokens of a line, up to any comment. `known` holds names of several letters that the model has defined."""
    tokens: list[Token] = []
    for pattern, replacement in REWRITES:
        line = pattern.sub(partial(_padded, replacement), line)
    for kind, text, column in _scan(line, 0, known):
        joined = bool(tokens) and (tokens[-1].column == column or not line[column - 1].isspace())
        tokens.append(Token(kind, text, column, joined))
    return [*tokens, Token("end", "", len(line))]


def _padded(replacement: str, match: re.Match[str]) -> str:
    """A replacement that leaves the rest of the line in its columns."""
    return match.expand(replacement).ljust(len(match[0]))


@cache
def _pattern(series: str) -> re.Pattern[str]:
    """PATTERN, for a model that has these series as well as the usual ones."""
    return re.compile(PATTERN.pattern.replace(SERIES, f"{SERIES[:-1]}{series}]"), re.VERBOSE)


def _scan(line: str, offset: int, known: Collection[str]) -> Iterator[tuple[str, str, int]]:
    series = "".join(letter for letter in "CDFGHJKMNQRS" if f"{letter}[]" in known)  # not At, In or Bt
    for match in _pattern(series).finditer(line):
        group, column = match.lastgroup or "", offset + match.start()
        text = match[group]
        if group == "comment":
            return
        if group in ("text", "letter"):
            yield from _scan(text, offset + match.start(group), known)
        elif group in ("point", "dash"):
            yield "sign", "*" if group == "point" else ";", column
        elif group == "ampersand":
            yield "word", "and", column + 1
        elif group == "word":
            yield "word", "so" if text.startswith(("i.e", "s.t")) else text.lower().replace("’", "'"), column
        elif group == "timed":
            yield from ((kind, part, column) for kind, part, _ in _scan(_bracketed(match, column, known), 0, known))
        elif group in ("lowered", "raised"):
            inside = ("_{" if group == "lowered" else "^{") + unicodedata.normalize("NFKC", text) + "}"
            yield from ((kind, part, column) for kind, part, _ in _scan(inside, 0, known))
        elif group == "fraction":
            inside = "{" + unicodedata.normalize("NFKC", text).replace("⁄", "/") + "}"
            yield from ((kind, part, column) for kind, part, _ in _scan(inside, 0, known))
        elif group == "number":
            if len(text) > 20:
                raise Unreadable("This number is too long.", column)
            yield "number", text, column
        elif group != "skip":
            no_word = group == "letters" and len(text) > 2 and _is_no_word(text, line[: match.start()])
            yield from ((kind, part, column) for kind, part in _spell(text, {*known, *"tnh"} if no_word else known))


def _is_no_word(letters: str, before: str) -> bool:
    """Whether letters can only be a product, as in btc and 2abt, so that a time or a lag may be among them."""
    return before[-1:].isdigit() or not set(letters.lower()) & set("aeiouy")


def other_spacings(line: str) -> Iterator[str]:
    """The line with X_t-1 as 1 less than X_t, in each place and then in all. Nobody means that in a covariance."""
    cuts = [
        match.end() - 2
        for match in PATTERN.finditer(line)
        if re.search("[-+].$", match["timed"] or "")
        and not re.search(r"(?i)(cov|var|corr?)\s*[(\[][^=]*$", line[: match.start()])
    ]
    for chosen in [[cut] for cut in cuts[:6]] + [cuts] * (len(cuts) > 1):
        yield "".join(" " * (place in chosen) + character for place, character in enumerate(line))


def _bracketed(match: re.Match[str], column: int, known: Collection[str]) -> str:
    """Xt-1 as X_{t-1}. Beside a subscript that has its brackets, it may as well mean 1 less than X_t."""
    name, time, shift = re.split("([tsnhijk])(?=[-+]|$)", match[0], maxsplit=1)
    if shift and (shift[-1] in known or re.search(r"(?:_[{(]|\[)[tsnhjk]\s*[-+]", match.string)):
        raise Unreadable("A subscript of more than one letter goes in brackets: X[t-1] or X_{t-1}.", column)
    if name == "w" and name in known:  # the frequency in cos(wt)
        return f"w {time}{shift}"
    return f"{name.rstrip('_')}_{{{time}{shift}}}"


def _spell(text: str, known: Collection[str]) -> list[tuple[str, str]]:
    """A sign, a name, a word of prose, or names that were run together, as in `phiX` and `bt`."""
    word = text.lstrip("\\") or text
    text = SPELLINGS.get(text) or SPELLINGS.get(word) or MOMENTS.get(word.lower()) or word
    if len(text) == 1 and len(parts := unicodedata.normalize("NFD", text)) == 2 and parts[1] in ACCENTS.values():
        return [*_spell(parts[0], known), ("sign", parts[1])]
    if not (text.isascii() and text.isalpha()):
        return [("sign", "..." if text.startswith("...") else text.replace("\u0305", "\u0304"))]
    if len(text) == 1 or text in KEYWORDS or text in known or text in MOMENTS.values():
        return [("name", text)]
    if len(text) > 2 and any(name.rstrip("0123456789") == text for name in known):  # the gap of gap1
        return [("name", text)]
    if text.lower() in SHORT_WORDS and text[1].islower():  # bY is a product
        return [("word", text.lower())]
    if re.fullmatch("[A-Z]{3,}c?", text):
        return [("name", text)]
    pieces = PIECE.findall(text)
    if re.fullmatch("(gamma|rho)[XYZxyz]{2}", text):
        return [("name", piece) for piece in pieces]
    if all(piece in known or piece in GREEK for piece in pieces) and any(piece in known for piece in pieces):
        return [("name", piece) for piece in pieces]
    lone = [piece for piece in pieces if len(piece) == 1]
    symbolic = any(piece in GREEK or piece in MOMENTS.values() for piece in pieces)
    if len(text) == 2 or (len(lone) < 2 and pieces[0] not in ACCENTS and (pieces[-1] in ACCENTS or symbolic)):
        if text.lower() not in ("that", "what"):
            return [("name", piece) for piece in pieces]
    elif re.fullmatch("[a-z]{1,2}[A-Z]", text):
        return [("name", letter) for letter in text]
    return [("word", text.lower())]
