"""The words around formulas: those that the reader acts on, and the sentences that it can pass over."""

from collections.abc import Iterator

from .grammar import CLOSERS, RELATIONS
from .tokens import MOMENTS, SHORT_WORDS, Token

CONDITION_WORDS = {"for", "when", "whenever", "provided", "assuming", "assume", "suppose", "with", "at", "case"}
SUPPOSING_WORDS = {"if", "unless", "iff"}  # an equation after one of these is not claimed to be true
CONDITION_WORDS |= SUPPOSING_WORDS
DEFINING_WORDS = {"let", "define", "put", "set", "write", "where", "denote", "setting", "letting", "writing"}
LINKING_WORDS = {"so", "therefore", "hence", "thus", "then", "and", "giving", "gives", "or", "but"}
REMARK_WORDS = {"by", "since", "because", "as", "using", "from", "which", "qed"}
FILLERS = {"all", "any", "every", "each", "integer", "integers", "lag", "lags", "the", "that"}
SIGNPOSTS = CONDITION_WORDS | DEFINING_WORDS | LINKING_WORDS | FILLERS
BREAKS = {",", ";", ":", ".", "=>", *LINKING_WORDS}


def with_arrows_as_so(tokens: list[Token]) -> list[Token]:
    """An arrow that leads to an equation means "so". Any other is a limit."""
    found = list(tokens)
    for clause in _clauses(tokens):
        signs = [token for token, depth in _depths(clause) if not depth and token.text in ("=", "->")]
        for place, sign in enumerate(signs[:-1]):
            at = clause.index(sign)
            after_equation = not at or clause[at - 1].kind == "word" or (place and signs[place - 1].text == "=")
            ahead = clause[at : clause.index(signs[place + 1])]
            if sign.text == "->" and after_equation and signs[place + 1].text == "=" and not _has_words(ahead):
                found[tokens.index(sign)] = sign._replace(text="=>")
    return found


def without_sentences(tokens: list[Token]) -> list[Token]:
    """The tokens less any label, bracket or clause that is a sentence, even one with symbols in it.

    A lone word within an equation stays, so that a misspelt name is still pointed at.
    """
    kept: list[Token] = []
    clauses = _clauses(_without_asides(tokens[:-1]))
    for clause, following in zip(clauses, [*clauses[1:], tokens[-1:]], strict=False):
        opening, body = (clause[:1], clause[1:]) if clause[0].text in BREAKS else ([], clause)
        words = [place for place, token in enumerate(body) if _is_prose(token, body[place + 1 :])]
        equals = next((place for place, token in enumerate(body) if token.text == "="), None)
        if equals is not None:
            head = [place for place, token in enumerate(body[:equals]) if token.kind == "word"]
            leads_in = head and _is_sentence(body[: head[-1] + 1]) and not body[head[-1] + 1].joined
            unsigned = all(token.kind != "sign" for token in body[:equals])
            if leads_in and unsigned and [token.kind for token in body[equals + 1 : equals + 3]] == ["word"] * 2:
                continue  # words on both sides, as in "the variance of a sum = the sum of the variances"
            kept += opening + (body[head[-1] + (body[head[-1]].text not in SIGNPOSTS) :] if leads_in else body)
        elif words and (_is_sentence(body) or following[0].text == ":"):
            condition = body[: words[0]]  # as in "for h >= 1 nothing is shared"
            kept += opening + condition if any(token.text in RELATIONS for token in condition) else []
        elif not kept or words or not body or body[0].joined or any(t.text in RELATIONS | SIGNPOSTS for t in body):
            kept += clause  # but not a tag after a formula, such as ", an MA(2)"
    return [*kept, tokens[-1]]


def _has_words(tokens: list[Token]) -> bool:
    return any(token.kind == "word" for token in tokens)


def _is_prose(token: Token, rest: list[Token]) -> bool:
    if token.text in MOMENTS.values():  # "variance", with nothing to be the variance of
        return not rest or rest[0].kind == "word"
    return token.kind == "word" and token.text not in SIGNPOSTS


def _is_sentence(tokens: list[Token]) -> bool:
    """Whether these are words, and not a formula with one name misspelt."""
    words = [token.text for token in tokens if token.kind == "word"]
    common = any(word in SHORT_WORDS | REMARK_WORDS or "'" in word for word in words)
    return len(words) > 1 or common or all(token.kind != "sign" for token in tokens[1:])


def _depths(tokens: list[Token]) -> Iterator[tuple[Token, int]]:
    """Each token, and the number of brackets that are open after it."""
    depth = 0
    for token in tokens:
        depth += (token.text in CLOSERS) - (token.text in CLOSERS.values())
        yield token, depth


def _clauses(tokens: list[Token]) -> list[list[Token]]:
    """The clauses, each with the comma or linking word that opens it."""
    clauses: list[list[Token]] = []
    for token, depth in _depths(tokens):
        if not clauses or (token.text in BREAKS and not depth):
            clauses.append([])
        clauses[-1].append(token)
    return clauses


def _without_asides(tokens: list[Token]) -> list[Token]:
    kept: list[Token] = []
    bracket: list[Token] = []
    for token, depth in _depths(tokens):
        bracket.append(token)
        if depth <= 0:
            aside = len(bracket) > 1 and not bracket[0].joined and _has_words(bracket) and _is_sentence(bracket[:-1])
            conditional = any(one.text in CONDITION_WORDS for one in bracket)
            kept += [] if aside and not conditional else bracket
            bracket = []
    return kept + bracket
