"""A whole line: its chains of equalities, its conditions, and the words around them.

Each formula with = or the like in it is a chain. The words before it say whether it is claimed, is a condition, defines
a name, or is only a reason or a supposition.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from .grammar import CLOSERS, RELATIONS, Grammar
from .prose import (
    ARITHMETIC,
    CONCLUDING_WORDS,
    CONDITION_WORDS,
    DEFINING_WORDS,
    DOUBTING_WORDS,
    FILLERS,
    LINKING_WORDS,
    PUNCTUATION,
    REASON_WORDS,
    SIGNPOSTS,
    SUPPOSING_WORDS,
    formula_at,
    is_prose,
    outside_brackets,
    passages,
    without_worded_sides,
)
from .tokens import GREEK, MOMENTS, Token, tokenise
from .tree import DOTS, INDICES, Node, OutOfScope, Unreadable, minus, number, operation, symbol

LONGEST_LINE = 600
FUNCTION_LETTERS = {*"ACDFGHIJKLMQRSU", "f", "g", "l", "ell", "v"}  # the other capitals are series, times or operators
PARITY = re.compile(r"(odd|even) (?:lags? )?([a-z])\b|([a-z]) (?:is )?(not )?(?:(odd|even)|a multiple of (\w+))\b")


class Chain(NamedTuple):
    """Formulas with a relation between each and the next. One that continues the line above starts with a relation."""

    sides: tuple[Node, ...]
    relations: tuple[str, ...]
    defining: bool = False
    negated: bool = False  # of a condition, by "otherwise" or "unless"
    aside: bool = False  # in brackets after another chain, which the next line carries on
    word: str = ""  # what its left side may be in words: "terms" in "the cross terms = 0", "this" in "so this = 0"
    tentative: bool = False  # it counts if it is true, and is part of a remark if not
    asserted: bool = False  # tentative, but as plain a claim as "…, which is 13 sigma^2", so it can also be wrong
    column: int = 0  # where it stands on its line or, for a condition, from where it is in force

    @property
    def continues(self) -> bool:
        return len(self.sides) == len(self.relations)

    def symbols(self) -> set[str]:
        return set().union(*(side.symbols() for side in self.sides))


@dataclass
class Statement:
    parts: list[Chain] = field(default_factory=list)
    conditions: list[Chain] = field(default_factory=list)
    otherwise: bool = False
    remark: str = ""
    worded: bool = False
    explained: bool = False  # it has more words than an opening "so" or "hence"
    half_in_words: bool = False  # a side that began in symbols went on in words, which were left out
    doubt: Unreadable | None = None  # words that were passed over, and that may be why the line is false

    @property
    def chains(self) -> list[Chain]:
        """What the line surely says."""
        return [chain for chain in self.parts if not chain.tentative]


def _tokens(text: str, functions: Collection[str], plain: Collection[str]) -> list[Token]:
    if len(text) > LONGEST_LINE:
        raise Unreadable(f"This line is over {LONGEST_LINE} characters long. Split it at an = sign.")
    return tokenise(text, {*functions, *plain})


def read_formula(text: str, functions: Collection[str] = (), plain: Collection[str] = ()) -> Node:
    """One formula, with nothing after it."""
    reader = Grammar(_tokens(text, functions, plain), functions, plain)
    node = reader.expression()
    if reader.peek().kind != "end":
        raise reader.stuck("The formula should end here.")
    return node


def read_line(text: str, functions: Collection[str] = (), plain: Collection[str] = ()) -> Statement:
    found, read_to, stops = Statement(), 0, [0]
    for place, tokens in enumerate(passages(_tokens(text, functions, plain), text, plain)):
        worded = any(token.kind == "word" for token in tokens)
        tokens, begun = without_worded_sides(tokens)
        reader = _Reader(tokens, functions, plain, text, found, aside=place > 0 and bool(found.chains))
        try:
            reader.read(strict=not worded and not place, stance="reason" if place and worded else "")
        except Unreadable as error:
            if not worded or isinstance(error, OutOfScope):
                raise
            raise Unreadable(f"{error} If this is only a remark, put # before it.", error.column) from None
        found.worded |= worded
        found.explained |= any(token.kind == "word" for token in tokens[tokens[0].text in CONCLUDING_WORDS :])
        found.half_in_words |= begun and not place
        read_to = max(read_to, reader.read_to)
        stops += [token.column for token in tokens if token.text == "."]
    conditions = [one._replace(column=_reach(one, found, stops)) for one in found.conditions]
    found.conditions = [one for one in conditions if not _is_in_passing(one, found)]
    if not found.chains and not found.conditions:
        found.remark = text * found.worded
    elif any(token.kind == "word" for token in tokenise(text[read_to:])):
        found.remark = re.sub(r"\\(?:text\w*|mbox|q?quad)|[{}$&]|\\\\", "", text[read_to:]).strip(" ,;.")
    return found


def _reach(condition: Chain, found: Statement, stops: list[int]) -> int:
    """Where a condition starts to hold: with its sentence, or with its case in "A for h = 0, B for h > 0"."""
    start = max(stop for stop in stops if stop <= condition.column)
    claims = [chain.column for chain in found.chains if start <= chain.column < condition.column]
    rivals = [
        other.column
        for other in found.conditions
        if claims and start <= other.column < claims[-1] and other.symbols() & condition.symbols()
    ]
    if not rivals:
        return start
    return max(rivals) + 1 if claims[0] < min(rivals) else claims[-1] + 1


def _is_in_passing(condition: Chain, found: Statement) -> bool:
    """Whether a parameter gets a value only for a remark, as in "For theta = 0 this is sigma^2"."""
    later = [chain for chain in found.parts if chain.column >= condition.column]
    return _is_value(condition) and bool(found.parts) and all(chain.tentative for chain in later)


def _restricts(chain: Chain) -> bool:
    """Whether a chain reads as a condition even without "for": h = 0, s <= t, 0 < alpha < 1."""
    if chain.continues or not chain.relations or not chain.symbols() - {"inf"}:
        return False
    kinds = ("symbol", "number", "add", "negative", "times", "group", "options", "dots")
    parts = [part for side in chain.sides for part in side.walk()]
    fractions = [part for part in parts if part.kind == "over" and not part.symbols()]
    if not all(part.kind in kinds or part.label or part.name in ("abs", "mod") or part in fractions for part in parts):
        return False
    first = chain.sides[0].args[0] if chain.sides[0].name == "abs" else chain.sides[0]
    if "=" not in chain.relations:
        return True
    whole = chain.symbols() <= INDICES and not any("." in part.name for part in parts)
    return first.kind == "symbol" and whole and first.name not in chain.sides[-1].symbols()


def _is_value(chain: Chain) -> bool:
    """Whether a chain puts a number for a parameter, as in "theta = 0.5 gives ..."."""
    first, last = chain.sides[0], chain.sides[-1]
    numeric = all(part.kind in ("number", "negative", "over") for part in last.walk())
    return chain.relations == ("=",) and first.kind in ("symbol", "index") and first.name in GREEK and numeric


class _Reader(Grammar):
    """Reads one passage into a statement.

    `mode` is what the last word makes of a formula straight after it: a "condition", or a name to "define". `stance`
    lasts for a clause: it is "reason", a supposing word such as "if", or "" for what is claimed.
    """

    def __init__(
        self,
        tokens: list[Token],
        functions: Collection[str],
        plain: Collection[str],
        text: str,
        found: Statement,
        aside: bool,
    ) -> None:
        super().__init__(tokens, functions, plain)
        self.text, self.found, self.aside = text, found, aside
        self.mode = self.stance = ""
        self.read_to = 0  # the column at which the last claim or condition ends
        self.claim_ends = -1  # and the place at which the last claim does
        self.mentioned: tuple[Node, int, int] | None = None  # the last formula with no = in it, its start and its end

    def read(self, strict: bool, stance: str) -> None:
        """If there are no words to be seen, reading is `strict`: every formula must make sense."""
        self.stance, supposed = stance, list[Chain]()
        while (token := self.peek()).kind != "end":
            if self._parity():
                continue
            if is_prose(token):
                self._follow(self.take())
                continue
            start, states = self.place, formula_at(self.tokens, self.place)[1]
            try:
                self._claim() if states else self._mention(strict)
            except Unreadable:
                if strict or (states and not self.stance):
                    raise
                self.place, self.depth, self.bar_ends = formula_at(self.tokens, start)[0], 0, False
            if self.stance == "if" or (self.stance == "when" and not states):
                supposed += [one for one in self.found.conditions if not one.symbols() & INDICES]
        if not self.found.chains:  # "if theta = 0, this is an AR(1)" has nothing to do with the lines below
            self.found.conditions = [one for one in self.found.conditions if one not in supposed]

    def _follow(self, token: Token) -> None:
        """Take in a word or a punctuation mark."""
        word = token.text
        self.found.otherwise |= word in ("otherwise", "else") and is_prose(self.peek()) and self.peek().kind != "word"
        if word in CONDITION_WORDS or (word == "as" and self.peek(1).text == "->"):
            self.mode = "condition"
        elif word in DEFINING_WORDS:
            self.mode, self.stance = "define", ""
        elif word not in {",", ";", "and", *FILLERS}:
            self.mode = ""
        if self.stance in DOUBTING_WORDS and word != ".":
            return
        if word in {*SUPPOSING_WORDS, *DOUBTING_WORDS, "not"} or word.endswith("n't"):
            self.stance = word
        elif word in REASON_WORDS and self.found.chains:
            self.stance = "reason"
        elif word in {*CONCLUDING_WORDS, *PUNCTUATION} and (word != "," or self.stance != "reason"):
            self.stance = self.stance if self.aside else ""

    def _parity(self) -> bool:
        """Take in h odd, even h, or h is not a multiple of 12, if one comes next."""
        match = PARITY.match(" ".join(token.text for token in self.tokens[self.place : self.place + 8]))
        if not match or (variable := match[2] or match[3]) not in INDICES:
            return False
        divisor = match[6] or "2"
        rest = Node("call", "mod", (symbol(variable), Node("number" if divisor.isdigit() else "symbol", divisor)))
        unequal = ("odd" in (match[1], match[5])) != bool(match[4])
        self.found.conditions.append(Chain((rest, number(0)), ("!=" if unequal else "=",), column=self.peek().column))
        self.place += len(match[0].split())
        self.read_to = self.peek().column
        return True

    def _words_before(self) -> list[Token]:
        start = self.place
        while start and self.tokens[start - 1].kind == "word":
            start -= 1
        return self.tokens[start : self.place]

    def _spelt(self, word: Token) -> str:
        """A word as it was typed, which is how the student will refer to it."""
        typed = re.match("[a-zA-Z]+", self.text[word.column :])
        return typed[0] if typed and typed[0] not in MOMENTS.values() else word.text

    def _mention(self, strict: bool) -> None:
        """A formula with no = in it. After words it may be the next step, as in "which is 13 sigma^2"."""
        found, words, start, column = self.found, self._words_before(), self.place, self.peek().column
        if len(words) == 1 and start - 1 == self.claim_ends and words[0].text not in SIGNPOSTS:
            found.doubt = Grammar(words, self.functions, self.plain).stuck("")
        if strict and self.tokens[end := formula_at(self.tokens, start)[0]].text in (":", "=>"):  # a label
            self.place = end
            return
        node = self.expression()
        self._finish()
        if node.name in INDICES and node.kind == "symbol":
            self._mention_of_lag(node, words)
        elif strict and not found.parts:
            found.parts.append(Chain((node,), (), column=column))
        elif strict and node.bare.kind != "number":
            raise Unreadable("This part has no = sign. Remarks go after #.", column)
        elif not strict and self.stance in ("", "reason"):
            label = [token for token in self.tokens[max(start - 2, 0) : start] if token.kind == "word"]
            said = Chain((node,), ("=",), tentative=True, column=column)
            subject = self._subject(start)
            if self.mentioned and self.mentioned[2] == start - 1 and words[-1:] and words[0].text in ("is", "equals"):
                found.parts.append(said._replace(sides=(self.mentioned[0], node), asserted=subject == "formula"))
            if label and (self.peek().kind != "word" or self.peek().text in SIGNPOSTS):
                noun = next((token for token in label if len(token.text) > 2), label[0])
                word = "" if self.stance else noun.text
                found.parts.append(said._replace(word=word, asserted=subject == word != ""))
        self.mentioned = node, start, self.place

    def _subject(self, start: int) -> str:
        """What the formula just read is flatly said to be equal to: "which", "this", a "formula", or "" if unclear."""
        before = ["", "", *(token.text for token in self.tokens[:start])]
        after = self.peek(self.peek().text == ",").text
        if self.stance or any(token.text in CONDITION_WORDS for token in self.tokens):
            return ""
        if before[-1] not in ("is", "equals") or after not in {"", ".", ";", *CONCLUDING_WORDS, *REASON_WORDS}:
            return ""
        if before[-2] == "which":
            return "which" if start == 2 or start - 2 - (before[-3] == ",") == self.claim_ends else ""
        if not self.mentioned:
            return "this" if before[-2] == "this" else ""
        node, opening, _ = self.mentioned
        definite = node.kind in ("moment", "call") and not node.symbols() & (INDICES - {"t", "n"})
        return "formula" if definite and before[opening + 1] in {"", ".", *CONCLUDING_WORDS} else ""

    def _mention_of_lag(self, lag: Node, words: list[Token]) -> None:
        if self.mode != "condition":
            if self.found.chains and any(word.text in CONDITION_WORDS for word in words):
                message = "This condition is not understood. Type it like: for h >= 1."
                self.found.doubt = Unreadable(message, words[0].column)
        elif self.peek().text in (",", "and") and self.peek(1).text in INDICES and self.peek(2).text in RELATIONS:
            self.take()  # for s, t >= 1
            chain = self._chain(listed=True)
            self.found.conditions += [chain._replace(sides=(lag, *chain.sides[1:])), chain]
        elif words and self.peek().kind != "word":  # for all h
            self.found.conditions.append(Chain((lag, lag), ("<=",)))

    def _finish(self) -> None:
        """Make sure that a formula has been read to its end."""
        token = self.peek()
        if token.text in CLOSERS.values():
            raise self.stuck(f"This {token.text} closes nothing. Take it out, or open its bracket.")
        if not is_prose(token) or (token.kind == "word" and self.text[token.column - 1].isalnum()):
            raise self.stuck(f"{token.text} has no meaning here. Join terms with + - * / ^, and put remarks after #.")

    def _claim(self) -> None:
        found, words, leading = self.found, self._words_before(), not self.found.chains
        listed = self.mode == "condition" or self.peek().text in INDICES or self.peek(1).text in INDICES
        chain = self._after_words(words, listed) if words else self._chain(listed)
        naming = self.mode == "condition" and bool(words) and words[-1].text != "and" and not chain.continues
        naming = naming and bool(chain.sides[0].label)  # "with c = phi + theta", "when theta = 0.5"
        moments = any(part.kind in ("moment", "predict", "forecast") for side in chain.sides for part in side.walk())
        tried = self.mode == "condition" or (leading and self.peek().text in ("gives", ":") and self.peek(1).text != "")
        if _restricts(chain) or (naming and len(chain.sides) == 2 and not moments) or (tried and _is_value(chain)):
            if not self._is_in_force(chain, words):
                return
            found.conditions.append(chain._replace(negated=self.stance == "unless"))
        else:
            loose = chain.continues and (self.aside or (bool(words) and "=" not in chain.relations))
            defining = naming or self.mode == "define" or ":=" in chain.relations
            aside = self.aside or self.stance == "reason"
            found.parts.append(chain._replace(defining=defining, aside=aside, tentative=loose or bool(self.stance)))
            if found.parts[-1].tentative:
                return
            self.claim_ends = self.place
        self.read_to = self.peek().column

    def _is_in_force(self, condition: Chain, words: list[Token]) -> bool:
        """Whether a condition is laid down, and not just spoken of, as in "the j = 0 term" or "unless theta = 0"."""
        if words and words[-1].text == "the" and self.peek().kind == "word":
            return False
        if condition.sides[-1].name == f"{condition.sides[0].name}hat":  # "at theta = thetahat"
            return False
        since_claim = self.tokens[self.claim_ends : self.place] if self.claim_ends > 0 else []
        digresses = any(token.kind == "word" and token.text not in SIGNPOSTS for token in since_claim)
        if self.stance in ("reason", "unless") or (self.stance and digresses):
            return bool(self.found.chains) and condition.symbols() <= {"inf", *INDICES}
        return self.stance in {"", *CONDITION_WORDS}

    def _after_words(self, words: list[Token], listed: bool) -> Chain:
        """A chain whose left side may be the words before it, or begin among them."""
        last, first = words[-1], self.peek()
        digits = self.take().text if first.joined and first.text.isdigit() and self.peek(1).text == "=" else ""
        if first.joined and first.text in ("(", "[", "_", "^") and self.text[first.column - 1].isalpha():
            raise Grammar([last], self.functions, self.plain).stuck("")
        if first.text in ARITHMETIC - {"-"}:  # "first term + second term = …" and the like
            self.place = next(
                at for at in outside_brackets(self.tokens, self.place) if self.tokens[at].text in RELATIONS
            )
        chain = self._chain(listed)
        if chain.relations[0] not in ("=", ":="):
            return chain
        if not chain.continues:
            if last.text in ("of", "on") and len(words) > 1 and chain.sides[0].kind not in ("moment", "call"):
                return chain._replace(word=self._spelt(words[-2]))  # "the variance of X[t] = …"
            named = re.fullmatch("[a-z]{3,}", chain.sides[0].name) and chain.sides[0].name in self.plain
            renamed = named and chain.sides[0].name not in GREEK and last.text not in SIGNPOSTS
            return chain._replace(word=chain.sides[0].name) if renamed else chain  # "the second term" is a new term
        if last.text in LINKING_WORDS:
            return chain
        if last.text in {*SIGNPOSTS, "this"} or len(last.text) < 3:
            return chain._replace(word="this")
        name = self._spelt(last)
        subject = Node("index", name, (Node("number", digits),)) if digits else symbol(name)
        return chain._replace(sides=(subject, *chain.sides), word=name + digits)

    def _chain(self, listed: bool) -> Chain:
        sides, relations, column = [], [], self.peek().column
        if self.peek().text not in RELATIONS:
            self._note_function()
            sides.append(self.expression())
        while self.peek().text in RELATIONS:
            relations.append(self.take().text)
            whole = listed and len(sides) == 1 and sides[0].symbols() <= INDICES and relations[0] in ("=", "!=")
            whole = whole and (sides[0].kind == "symbol" or sides[0].name == "abs")
            braced = whole and self.accept("{")
            sides.append(self._options() if whole else self.expression())
            if braced:
                self.expect("}")
        self._finish()
        if not relations:
            raise self.stuck("A formula should come here, and then an = sign.")
        return Chain(tuple(sides), tuple(relations), column=column)

    def _note_function(self) -> None:
        """A line that starts S(phi, mu) = defines a function, unless S is already a number."""
        name, place = self.peek(), 2
        while self.peek(place).kind in ("name", "number") or self.peek(place).text in (",", "^", "_", "/"):
            place += 1
        shaped = self.peek(1).text == "(" and self.peek(1).joined and self.peek(place).text == ")"
        if shaped and self.peek(place + 1).text in ("=", ":=") and (self.peek(2).kind == "name" or name.text == "f"):
            own = name.text in FUNCTION_LETTERS or (len(name.text) > 2 and name.text.isupper())
            own |= name.text in set("abcru") and place == 3 and self.peek(2).text in INDICES  # c(k)
            if own and not {name.text, f"{name.text}[]"} & {*self.plain}:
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
            after = self.peek(1)
            another = after.kind == "number" or after.text in ("...", "-", "±", *INDICES)
            if not (self.peek().text in (",", "or", "and") and another) or formula_at(self.tokens, self.place + 1)[1]:
                return items[0] if len(items) == 1 else operation("options", *items)
            self.take()
