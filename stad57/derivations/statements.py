"""A whole line: its chains of equalities, its conditions, and the words around them."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from .grammar import CLOSERS, RELATIONS, Grammar
from .prose import (
    CONDITION_WORDS,
    DEFINING_WORDS,
    FILLERS,
    LINKING_WORDS,
    REMARK_WORDS,
    SIGNPOSTS,
    SUPPOSING_WORDS,
    with_arrows_as_so,
    without_sentences,
)
from .tokens import GREEK, tokenise
from .tree import DOTS, INDICES, Node, Unreadable, minus, number, operation

LONGEST_LINE = 600
FUNCTION_LETTERS = {*"ACDFGHIJKLMQRSU", "f", "g", "l", "ell", "v"}  # the other capitals are series, times or operators


class Chain(NamedTuple):
    """Formulas with a relation between each and the next. One that continues the line above starts with a relation."""

    sides: tuple[Node, ...]
    relations: tuple[str, ...]
    defining: bool = False
    negated: bool = False  # of a condition, by "otherwise"
    aside: bool = False  # in brackets after another chain, which the next line carries on
    worded: bool = False  # words stand for its left side, as in "the cross terms = 0"

    @property
    def continues(self) -> bool:
        return len(self.sides) == len(self.relations)

    def symbols(self) -> set[str]:
        return set().union(*(side.symbols() for side in self.sides))


@dataclass
class Statement:
    chains: list[Chain] = field(default_factory=list)
    conditions: list[Chain] = field(default_factory=list)
    otherwise: bool = False
    remark: str = ""


def read_formula(text: str, functions: Collection[str] = (), plain: Collection[str] = ()) -> Node:
    """One formula, with nothing after it."""
    reader = _Reader(text, functions, plain)
    node = reader.expression()
    if reader.peek().kind != "end":
        raise reader.stuck("The formula should end here.")
    return node


def read_line(text: str, functions: Collection[str] = (), plain: Collection[str] = ()) -> Statement:
    """A line as it stands or, failing that, with its sentences left out."""
    try:
        return _Reader(text, functions, plain).statement()
    except Unreadable as error:
        again = _Reader(text, functions, plain)
        formulas = without_sentences(again.tokens)
        if formulas == again.tokens:
            raise
        again.tokens = formulas
        try:
            found = again.statement()
        except Unreadable:
            raise error from None
    return found if found.chains or found.conditions else Statement(remark=text)


def _restricts(chain: Chain) -> bool:
    """Whether a chain reads as a condition even without "for": h = 0, s <= t, 0 < alpha < 1."""
    if chain.continues or not chain.relations or not chain.symbols() - {"inf"}:
        return False
    parts = [part for side in chain.sides for part in side.walk()]
    if any(part.kind not in ("symbol", "number", "add", "negative", "times", "group", "options", "dots") and not (
        part.label or part.name in ("abs", "mod")
    ) for part in parts):  # fmt: skip
        return False
    first = chain.sides[0].args[0] if chain.sides[0].name == "abs" else chain.sides[0]
    if "=" not in chain.relations:
        return True
    return first.kind == "symbol" and chain.symbols() <= INDICES and first.name not in chain.sides[-1].symbols()


def _is_value(chain: Chain) -> bool:
    """Whether a chain puts a number for a parameter, as in "theta = 0.5 gives ..."."""
    first, last = chain.sides[0], chain.sides[-1]
    numeric = all(part.kind in ("number", "negative", "over") for part in last.walk())
    return chain.relations == ("=",) and first.kind in ("symbol", "index") and first.name in GREEK and numeric


class _Reader(Grammar):
    def __init__(self, text: str, functions: Collection[str], plain: Collection[str]) -> None:
        if len(text) > LONGEST_LINE:
            raise Unreadable(f"This line is over {LONGEST_LINE} characters long. Split it at an = sign.")
        super().__init__(with_arrows_as_so(tokenise(text, {*functions, *plain})), set(functions), plain)
        self.text, self.found = text, Statement()
        links = {*LINKING_WORDS, "which"}  # "which gives = ..." can only carry on from above
        pairs = pairwise(self.tokens)
        self.after_words = {after for word, after in pairs if word.kind == "word" and word.text not in links}

    def statement(self) -> Statement:
        found, mode, asides = self.found, "", 0
        if any(token.kind == "word" for token in self.tokens) and not self._relation_ahead():
            prose = self.peek().kind == "word" and self.peek(1).text not in ("(", "[")
            if not {token.text for token in self.tokens} & {"odd", "even", "otherwise"} and (prose or self._wordy()):
                return Statement(remark=self.text)
        self._skip_numbering()
        self._name_by_word()
        while (token := self.peek()).kind != "end":
            if token.text in (",", ";", ":", ".", "=>") or token.text in LINKING_WORDS:
                mode = mode if token.text in (",", "and", ";") else ""
                self.take()
            elif token.text in ("otherwise", "else"):
                found.otherwise = bool(self.take())
            elif token.text in CONDITION_WORDS or (token.text == "as" and self.peek(2).text == "->"):
                mode = "condition"
                self.take()
            elif token.text in DEFINING_WORDS:
                mode = "define"
                self.take()
            elif token.text in FILLERS and (mode or token.text == "that" and self.peek(-1).text == "so"):
                self.take()
            elif token.text in CLOSERS and (found.chains or self._beside_word()) and self.opens_aside():
                asides, mode = asides + 1, "aside"
                self.take()
            elif token.text in CLOSERS.values() and asides:
                asides, mode = asides - 1, ""
                self.take()
            elif token.kind == "word" and token.text not in ("odd", "even"):
                self._prose(mode)
                mode = ""
            else:
                self._clause(mode)
        return found

    def _beside_word(self) -> bool:
        return self.peek(1).kind == "word" or (self.place > 0 and self.peek(-1).kind == "word")

    def _wordy(self) -> bool:
        return sum(token.kind == "word" for token in self.tokens) > 1

    def _relation_ahead(self) -> bool:
        return any(token.text in RELATIONS for token in self.tokens[self.place :])

    def _skip_numbering(self) -> None:
        """Pass over the 1., (2), b) or (iii) that numbers a line."""
        if self.peek().text.isdigit() and self.peek(1).text in (".", ")", ":"):
            self.place += 2
        elif label := re.match(r"[\s$&]*\(?(?:[0-9]+[a-e]?|[ivx]+|[a-e])\)\s+", self.text):
            rest = [token for token in self.tokens if token.column >= label.end()]
            if rest and rest[0].kind in ("name", "word") and self.peek().column < label.end():
                self.place = len(self.tokens) - len(rest)

    def _name_by_word(self) -> None:
        """In "error = ..." and "the forecast error = ...", the last word is the student's name for what follows."""
        place = self.place
        while self.tokens[place].kind == "word" and self.tokens[place + 1].kind in ("word", "name"):
            place += 1
        token = self.tokens[place]
        word = re.match(r"[a-zA-Z]{3,}(?=[0-9]*\s*=(?!>))", self.text[token.column :])
        linking = token.text in {*REMARK_WORDS, *SIGNPOSTS, "this"}
        if not word or linking or token.text in GREEK:
            return
        if token.kind == "word" or word[0].lower() == "variance":
            self.tokens[place] = token._replace(kind="name", text=word[0])
        if place == self.place or self.tokens[place - 1].text in SIGNPOSTS:  # the name is all there is to it
            self.after_words.discard(self.tokens[place + 1])
        elif token.kind == "word" or token.text in self.plain:  # "the second term" is not "the first term"
            self.after_words.add(self.tokens[place + 1])

    def _prose(self, mode: str) -> None:
        """Words before the first formula are passed over. Words after it are a remark, up to a "so" and an equation."""
        token, after = self.peek(), self.peek(1)
        if self._relation_ahead() and not any(chain.relations for chain in self.found.chains):
            self.found.chains.clear()  # they were part of the sentence, as X is in "X is causal, so ..."
        only_words = all(later.kind in ("word", "end") for later in self.tokens[self.place :])
        if mode == "condition" and self.found.chains and not only_words:
            raise Unreadable("This condition is not understood. Type it like: for h >= 1.", token.column)
        if not self.found.chains:
            if after.joined and after.text in ("(", "[", "_", "^") or after.text in RELATIONS - {"="}:
                raise self.stuck("")
            ahead = self.tokens[self.place :]
            relation = next((i for i, later in enumerate(ahead) if later.text in RELATIONS), len(ahead) - 1)
            if relation == 1 and token.text not in REMARK_WORDS:
                raise self.stuck("")
            stops = [i for i in range(1, relation) if ahead[i].text == ":" or ahead[i].kind == "word"]
            self.place += stops[-1] if stops else 1
            return
        separated = self.peek(-1).text in (",", ";", ".", "(", "[") or after.kind == "word"
        if (
            not (token.text in REMARK_WORDS or separated or "\\text" in self.text)
            or after.text in ("(", "[")
            and after.joined
        ):
            raise self.stuck("")
        while self.peek().kind != "end" and not self._concludes():
            self.take()
            start = self.place
            if self.peek(-1).text in CONDITION_WORDS | REMARK_WORDS or self.peek(-1).text == ",":
                try:
                    chain = self._chain(listed=True)
                    if _restricts(chain) and chain.symbols() <= INDICES:
                        self.found.conditions.append(chain)
                except Unreadable:
                    self.depth = 0
                self.place = start
        self.found.remark = self.text[token.column : self.peek().column].strip(" ,$\\").rstrip(")]}")

    def _concludes(self) -> bool:
        """Whether "so" comes next, and then an equation that ends the line."""
        start = self.place
        try:
            if self.take().text not in ("so", "hence", "thus", "therefore", "=>"):
                return False
            chain = self._chain(listed=False)
            return "=" in chain.relations and not chain.continues and self.peek().text in ("", ".")
        except Unreadable:
            return False
        finally:
            self.place, self.depth = start, 0

    def _clause(self, mode: str) -> None:
        found = self.found
        if self.peek(1).text in ("odd", "even") or self.peek().text in ("odd", "even") or self.peek(1).text == "is":
            found.conditions.append(self._parity())
            return
        if self.peek().text in INDICES and self.peek(1).text == "not":
            found.conditions.append(self._parity())
            return
        supposed, column = self.place > 0 and self.peek(-1).text in SUPPOSING_WORDS, self.peek(-1).column
        chain = self._chain(listed=mode == "condition" or self.peek().text in INDICES or self.peek(1).text in INDICES)
        simple = all(part.kind not in ("moment", "predict", "forecast") for side in chain.sides for part in side.walk())
        tried = not found.chains and _is_value(chain) and self.peek().text in ("gives", ":") and self.peek(1).text
        pinned = (mode == "condition" or tried) and simple and chain.sides[0].label and not chain.continues
        if not chain.relations and (mode == "condition" or found.conditions) and chain.sides[0].kind == "symbol":
            if self.peek().text == ",":  # for s, t >= 1
                self.take()
                start = len(found.conditions)
                self._clause(mode)
                found.conditions += [
                    c._replace(sides=(chain.sides[0], *c.sides[1:]))
                    for c in found.conditions[start:][:1]
                    if c.sides[0].kind == "symbol"
                ]
            elif mode == "condition" and chain.sides[0].name in INDICES:  # for all h
                found.conditions.append(Chain((chain.sides[0], chain.sides[0]), ("<=",)))
        elif chain.relations and (_restricts(chain) or pinned):
            found.conditions.append(chain)
        elif supposed and chain.relations:
            found.remark = self.text[column if found.chains else 0 :]
        elif chain.relations or not found.chains:
            defining = mode == "define" or ":=" in chain.relations
            found.chains.append(chain._replace(defining=defining, aside=mode == "aside" and bool(found.chains)))
        elif not (chain.sides[0].kind == "group" and chain.sides[0].bare.kind == "number"):  # an equation's number
            raise Unreadable("This part has no = sign. Remarks go after #.", self.peek(-1).column)
        token = self.peek()
        closes = token.text in CLOSERS.values() and mode in ("aside", "condition")
        if token.kind not in ("end", "word") and token.text not in (",", ";", ":", ".", "=>", *CLOSERS) and not closes:
            raise self.stuck(f"{token.text} is not expected here. Check the brackets; remarks go after #.")

    def _parity(self) -> Chain:
        """h odd, even h, h is not a multiple of 12."""
        words, start = [], self.peek()
        while self.peek().kind in ("word", "name", "number"):
            words.append(self.take().text)
        variable = next((word for word in words if word in INDICES), None)
        divisor = words[-1] if "multiple" in words else "2" if {"odd", "even"} & set(words) else ""
        if not variable or not divisor.isalnum():
            raise Unreadable(
                "This is not understood. Type a condition like: for h >= 1. Remarks go after #.", start.column
            )
        rest = Node(
            "call", "mod", (Node("symbol", variable), Node("number" if divisor.isdigit() else "symbol", divisor))
        )
        return Chain((rest, number(0)), ("!=" if ("odd" in words) != ("not" in words) else "=",))

    def _chain(self, listed: bool) -> Chain:
        sides, relations = [], []
        if self.peek().text not in RELATIONS:
            self._note_function()
            sides.append(self.expression())
        worded = self.peek().text == "=" and self.peek() in self.after_words
        while self.peek().text in RELATIONS or (listed and self.peek().text == "in"):
            relations.append(self.take().text.replace("in", "="))
            braced = self.peek(-1).text == "in" and self.accept("{")
            whole = listed and len(sides) == 1 and sides[0].symbols() <= INDICES and relations[0] in ("=", "!=")
            whole = whole and (sides[0].kind == "symbol" or sides[0].name == "abs")
            sides.append(self._options() if whole else self.expression())
            if braced:
                self.expect("}")
        return Chain(tuple(sides), tuple(relations), worded=worded)

    def _note_function(self) -> None:
        """A line that starts S(phi, mu) = defines a function, unless S is already a number."""
        name, place = self.peek(), 2
        while self.peek(place).kind in ("name", "number") or self.peek(place).text in (",", "^", "_"):
            place += 1
        shaped = self.peek(1).text == "(" and self.peek(1).joined and self.peek(place).text == ")"
        if shaped and self.peek(place + 1).text in ("=", ":=") and self.peek(2).kind == "name":
            own = name.text in FUNCTION_LETTERS or (len(name.text) > 2 and name.text.isupper())
            if own and name.text not in self.plain:
                self.functions = {*self.functions, name.text}

    def _options(self) -> Node:
        """The right side of h = 0, h = ±1, h = 1, 2, ... or j = 1..n. Dots stay among the options."""
        items: list[Node] = []
        while True:
            both = self.accept("±")
            items.append(self.expression())
            if both:
                items.append(minus(number(0), items[-1]))
            if self.accept("..") or self.accept("..."):
                items.append(DOTS)
                if self.peek().kind in ("number", "name"):
                    continue
            ahead = self.tokens[self.place + 1 :]
            stop = next(
                (token for token in ahead if token.text in (",", ":", "", ")", *RELATIONS) or token.kind == "word"),
                None,
            )
            more = self.peek().text in (",", "or") and stop and stop is not ahead[0] and stop.text not in RELATIONS
            if not more or not (ahead[0].kind == "number" or ahead[0].text in ("...", "-", "±", *INDICES)):
                return items[0] if len(items) == 1 else operation("options", *items)
            self.take()
