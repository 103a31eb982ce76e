"""Telling the words on a line from its formulas.

A formula is a run of tokens with no word or punctuation in it, outside brackets. The passes here make that so: they
find the names and signs that are really words or punctuation, and take out the remarks in brackets.
"""

import re
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from itertools import pairwise

from .grammar import CLOSERS, RELATIONS
from .tokens import ACCENTS, GREEK, KEYWORDS, MOMENTS, Token
from .tree import INDICES, Unreadable

SUPPOSING_WORDS = {"if", "unless", "iff", "when", "whenever", "provided", "assuming", "assume", "suppose"}
CONDITION_WORDS = {"for", "with", "at", "case", *SUPPOSING_WORDS}
DOUBTING_WORDS = {"would", "could", "whether"}  # nothing is claimed in the rest of their sentence
DEFINING_WORDS = {"let", "define", "put", "set", "write", "where", "denote", "setting", "letting", "writing"}
CONCLUDING_WORDS = {"so", "therefore", "hence", "thus", "then", "giving", "gives", "but", "which", "get", "obtain"}
LINKING_WORDS = {*CONCLUDING_WORDS, "and", "or"}
REASON_WORDS = {"by", "since", "because", "as", "using", "from"}
FILLERS = {"all", "any", "every", "each", "integer", "integers", "lag", "lags", "the", "that"}
SIGNPOSTS = SUPPOSING_WORDS | CONDITION_WORDS | DEFINING_WORDS | LINKING_WORDS | REASON_WORDS | FILLERS
PUNCTUATION = {",", ";", ":", ".", "=>"}
ARITHMETIC = {"+", "-", "*", "/", "^", "_"}
NUMBERED = re.compile(r"lag|step|time|order|line|eq|eqn|equation|result|definition|lecture|part|problem|question")
NUMBERING = re.compile(
    r"""(?:[\s$&]|\\item|\\text\w*\{)*
    (?:[0-9]+(?:\.(?![0-9])|[):]) | \(?(?:[0-9]+[a-e]?|[ivx]+|[a-e])\)\}?\s | [•*>]\s | \[[zB]\^?\w*\]\s)""",
    re.VERBOSE,
)
COMMANDS = (KEYWORDS | set(MOMENTS.values())) - {*GREEK, "inf"}  # these mean nothing without something to act on
OFTEN_MISSPELT = ("theta", "sigma", "gamma", "alpha", "omega", "nabla", "phi", "psi", "rho")


def is_prose(token: Token) -> bool:
    return token.kind in ("word", "end") or token.text in PUNCTUATION


def outside_brackets(tokens: list[Token], start: int = 0) -> Iterator[int]:
    """The places of the tokens that are in no bracket. A bracket is given by its opening, and the end always is."""
    depth = 0
    for place, token in enumerate(tokens[start:], start):
        if depth <= 0 or token.kind == "end":
            yield place
        depth = max(depth, 0) + (token.text in CLOSERS) - (token.text in CLOSERS.values())


def formula_at(tokens: list[Token], start: int) -> tuple[int, bool]:
    """Where the formula that starts here ends, and whether it states something, by having = or the like."""
    states = False
    for place in outside_brackets(tokens, start):
        if is_prose(tokens[place]):
            return place, states
        states |= tokens[place].text in RELATIONS
    return len(tokens), states


def passages(tokens: list[Token], line: str, known: Collection[str]) -> list[list[Token]]:
    """The line with its words and punctuation made plain, and then each remark that it had in brackets."""
    if label := NUMBERING.match(line):
        rest = [token for token in tokens if token.column >= label.end()]
        tokens = rest if rest[0].text not in ARITHMETIC - {"-"} and (rest[0].text != "=" or ")" in label[0]) else tokens
    _refuse_misspellings(tokens, line)
    return _split(_with_words(tokens, known), line)


def _refuse_misspellings(tokens: list[Token], line: str) -> None:
    for place, token in enumerate(tokens):
        beside = tokens[place - 1 : place] + tokens[place + 1 : place + 2]
        suspect = token.kind == "word" and "=" in line and not all(map(is_prose, beside))
        if suspect and (meant := get_close_matches(token.text, OFTEN_MISSPELT, 1, cutoff=0.8)):
            raise Unreadable(f'"{token.text}" is not a known name. Did you mean {meant[0]}?', token.column)


def _with_words(tokens: list[Token], known: Collection[str]) -> list[Token]:
    """The tokens, with names and numbers that belong to a sentence marked as words."""
    found = list(tokens)
    for place, (token, after) in enumerate(pairwise(tokens)):
        before = found[place - 1]  # at the start, this is the end token
        if token.text == "-" and token.joined and after.joined and "word" in (before.kind, after.kind):
            if "sign" not in (before.kind, after.kind) and before.text not in SIGNPOSTS:  # lag-1, two-step
                found[place - 1 : place + 2] = [one._replace(kind="word") for one in (before, token, after)]
        elif token.kind != "word" and _is_word(before, token, after, known):
            found[place] = token._replace(kind="word", text=token.text.lower())
    return found


def _is_word(before: Token, token: Token, after: Token, known: Collection[str]) -> bool:
    in_sentence = before.kind == "word" and before.text not in LINKING_WORDS
    ends_phrase = not after.joined and after.kind in ("name", "word")
    if token.kind == "number" and before.text == "+":  # "+ 7 other terms"
        return after.kind == "word" and after.text not in SIGNPOSTS and after.column == token.column + 2
    if token.kind == "number":
        return before.kind == "word" and bool(NUMBERED.fullmatch(before.text)) and ends_phrase
    if token.text in ("a", "A", "I"):
        opens = is_prose(before) or (before.text == "-" and not token.joined and token.text not in known)
        return opens and after.kind == "word" and after.text not in SIGNPOSTS
    if token.text in COMMANDS:  # "the variance gamma(0)", "cov/var"
        idle = is_prose(after) or after.text in {"/", "*", "+", *RELATIONS, *CLOSERS.values()}
        return token.column != before.column and token.text not in ACCENTS and (idle or in_sentence and ends_phrase)
    if token.kind == "name" and len(token.text) > 2 and token.text not in {*GREEK, "inf"}:  # ACF, or the student's word
        leads_words = after.kind == "word" and after.text not in SIGNPOSTS and before.text not in ARITHMETIC | RELATIONS
        return leads_words or ends_phrase and after.kind == "name" and (in_sentence or token.text not in known)
    return False


def _split(tokens: list[Token], line: str) -> list[list[Token]]:
    kept: list[Token] = []
    asides: list[list[Token]] = []
    places = list(outside_brackets(tokens))
    for place, following in pairwise(places):
        token, before = tokens[place], kept[-1] if kept else tokens[-1]
        if _is_aside(before, bracket := tokens[place:following]):
            asides += _split([*bracket[1:-1], Token("end", "", bracket[-1].column)], line)
            kept += [token._replace(text=";")] * (tokens[following].kind in ("name", "number"))
        elif mark := _as_punctuation(tokens, place, line):
            kept.append(token._replace(kind="sign", text=mark))
        else:
            kept += [token._replace(kind="sign", text=",")] * _starts_afresh(kept, tokens, place, line) + bracket
    return [[*kept, tokens[-1]], *asides]


def _is_aside(before: Token, bracket: list[Token]) -> bool:
    """Whether a bracket holds a remark or a condition, as (by causality) and (h > 0) do, or a label, as "from (1)"."""
    if bracket[0].text not in CLOSERS or bracket[-1].text not in CLOSERS.values():
        return False
    if before.text in ARITHMETIC | RELATIONS | COMMANDS or (bracket[0].text == "{" and bracket[0].joined):
        return False
    if len(bracket) == 3 and not bracket[0].joined and (before.kind == "word" or bracket[1].kind == "sign"):
        return bracket[1].kind != "name" or bracket[1].text == "i"
    return any(
        bracket[place].text in RELATIONS
        or (bracket[place].kind == "word" and not {bracket[place - 1].text, bracket[place + 1].text} & ARITHMETIC)
        and not (bracket[0].joined and before.kind == "name")
        for place in outside_brackets(bracket[:-1], 1)
    )


def _as_punctuation(tokens: list[Token], place: int, line: str) -> str:
    """What an arrow, a dash or an "in" stands for, if it is no limit, minus sign or word."""
    before, token, after = tokens[place - 1], tokens[place], tokens[place + 1]
    if token.text == "->":
        limit = any(one.text == "->" and later.text == "inf" for one, later in pairwise(tokens[place:]))
        return "=>" if after.kind == "word" or (not limit and formula_at(tokens, place + 1)[1]) else ""
    if token.text == "-" and token.kind == "sign" and not token.joined and not after.joined:
        follows_label = before.kind == "word" and before.text not in SIGNPOSTS
        return ";" if follows_label or after.kind == tokens[min(place + 2, len(tokens) - 1)].kind == "word" else ""
    if token.text == "...":
        return ";" if before.text not in {",", *ARITHMETIC} and (before.kind == "word" or is_prose(after)) else ""
    return "=" if token.text == "in" and before.text in INDICES and (after.text == "{" or after.text.isdigit()) else ""


def _starts_afresh(kept: list[Token], tokens: list[Token], place: int, line: str) -> bool:
    """Whether a comma has been left out: after a wide gap, or after the 1 of "for h >= 1 gamma(h) = …"."""
    token = tokens[place]
    if token.kind not in ("name", "number") or token.joined or not kept:
        return False
    if kept[-1].kind == "sign" and kept[-1].text not in CLOSERS.values():
        return False
    if line[: token.column].endswith(("   ", "\t")):
        return True
    bound = len(kept) > 2 and kept[-3].text in INDICES and kept[-2].text in RELATIONS and kept[-1].kind == "number"
    return bound and (len(kept) == 3 or is_prose(kept[-4])) and formula_at(tokens, place)[1]


def without_worded_sides(tokens: list[Token]) -> tuple[list[Token], bool]:
    """A = the sum of the terms = C, or A = … = C, as A = C; and whether words went from a side with symbols.

    Of A = C + other terms, A = C is left. A lone word among symbols stays, to be pointed at.
    """
    places, dropped, begun = list(outside_brackets(tokens)), set[int](), False
    stops = [at for at in places if tokens[at].text in {"", *RELATIONS, *PUNCTUATION, *CONCLUDING_WORDS}]
    for start, stop in pairwise(stops):
        side = tokens[start + 1 : stop]
        words = [at for at, token in enumerate(side) if token.kind == "word" and token.text not in ("to", "in")]
        if tokens[start].text not in RELATIONS:
            continue
        if [token.text for token in side] == ["..."]:
            dropped |= {start, start + 1}
        if not words:
            continue
        balanced = sum((token.text in CLOSERS) - (token.text in CLOSERS.values()) for token in side) == 0
        needed = not words[0] or side[words[0] - 1].text in ARITHMETIC or start + 1 + words[0] not in places
        if balanced and needed and (len(words) > 1 or len(side) == 1):
            added = words[0] > 1 and side[words[0] - 1].text in ("+", "-") and start + words[0] in places
            dropped |= set(range(start + words[0] * added, stop))
            begun |= words[0] > 0
    return [token for place, token in enumerate(tokens) if place not in dropped], begun
