"""The grammar of a formula, with one method for each rule. Nothing that is typed is ever run.

    expression = [sign] term {sign term}
    term       = factor {["*" | "/"] factor}
    factor     = primary ["^" exponent]
    primary    = number | "..." | "(" expression ")" | "|" expression "|" | fraction | sum | moment | predictor | named
    named      = name [accent] [subscript] ["(" arguments ")"]

It is read by recursive descent because the rules depend on the model: `gamma(1 + h)` is a call, `phi(1 + h)` a product.
"""

from collections.abc import Collection
from itertools import takewhile

from .ellipsis import fill_sum
from .tokens import ACCENTS, FUNCTIONS, GREEK, MOMENTS, Token
from .tree import DOTS, INDICES, INFINITY, UNSTATED, Node, OutOfScope, Unreadable, minus, number, operation, symbol

CLOSERS = {"(": ")", "[": "]", "{": "}"}
RELATIONS = {"=", ":=", "<", "<=", ">", ">=", "!=", "≈", "∝", "->"}
LAG_FUNCTIONS = {"gamma", "rho", "psi", "pi", "pacf"}
POLYNOMIALS = {"phi", "theta", "Phi", "Theta"}
MARKS = {mark: accent for accent, mark in ACCENTS.items()} | {"~": "tilde"}
DEEPEST = 30


class Grammar:
    """Reads formulas from tokens. `functions` and `plain` are names that the model has made functions, or not."""

    def __init__(self, tokens: list[Token], functions: Collection[str] = (), plain: Collection[str] = ()) -> None:
        self.tokens, self.functions, self.plain = tokens, functions, plain
        self.place = self.depth = 0
        self.bar_ends = False  # whether a | closes something here, rather than opening an absolute value

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.place + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        self.place += 1
        return self.peek(-1)

    def accept(self, *texts: str) -> bool:
        """Move past these tokens, if they come next."""
        found = all(self.peek(ahead).text == text for ahead, text in enumerate(texts))
        self.place += found * len(texts)
        return found

    def expect(self, text: str, example: str = "") -> None:
        if self.accept(text):
            return
        if text in CLOSERS.values() and self.peek().text in {"", *RELATIONS, *CLOSERS.values()}:
            raise self.stuck(f"A bracket is still open here. Close it with {text}.")
        raise self.stuck(f"Expected {text} here" + (f", as in {example}." if example else "."))

    def stuck(self, message: str) -> Unreadable:
        token = self.peek()
        if token.text == "past":
            message = "Say how far the past runs: P[n](X[n+1]), or E(X[n+1] | X[n], X[n-1], ...)."
        elif token.kind == "word":
            message = f'"{token.text}" is not a known name, such as phi, gamma(h) or X[t-1]. Put symbols in its place.'
        return Unreadable(message, token.column)

    def expression(self) -> Node:
        terms = [self.term()]
        while self.peek().text in ("+", "-"):
            terms.append(self.term())
        if len(terms) == 1:
            return terms[0]
        return fill_sum(terms) if any(DOTS in (term, *term.args[:1]) for term in terms) else operation("add", *terms)

    def term(self) -> Node:
        negative = False
        while self.peek().text in ("+", "-"):
            negative ^= self.take().text == "-"
        factors, divisions = [self.factor()], 0
        while True:
            if self.accept("/"):
                if (divisions := divisions + 1) > 8:
                    raise self.stuck("There are too many divisions in a row. Put the denominator in brackets.")
                factors = [self.quotient(_product(factors))]
            elif self.accept("*"):
                factors.append(self.signed())
            elif self.starts_factor():
                if self.peek().kind == factors[-1].kind == "number":
                    raise self.stuck("Two numbers stand side by side. Put * or + between them.")
                factors.append(self.factor())
            else:
                return operation("negative", _product(factors)) if negative else _product(factors)

    def quotient(self, top: Node) -> Node:
        """In `a/2 b` the b multiplies. In `a/2b` and `a/(b)(c)` it may divide, so there are two readings."""
        bottom = [self.signed()]
        while self.peek().joined and (
            self.peek().text == "(" if bottom[0].kind == "group" else self.peek().kind == "name"
        ):
            bottom.append(self.factor())
        return Node("over", "loose" if len(bottom) > 1 else "", (top, _product(bottom)))

    def signed(self) -> Node:
        return operation("negative", self.factor()) if self.accept("-") else self.factor()

    def starts_factor(self) -> bool:
        token = self.peek()
        opens = token.text in (*CLOSERS, "⌊") or (token.text == "|" and not self.bar_ends)
        return opens or token.kind in ("number", "name")

    def factor(self) -> Node:
        self.depth += 1
        if self.depth > DEEPEST:
            raise self.stuck("This is nested too deeply. Split it over several lines.")
        node = self.primary()
        if self.accept("^"):
            node = operation("power", node, self.exponent())
        self.depth -= 1
        return node

    def exponent(self) -> Node:
        if self.accept("-"):
            return operation("negative", self.factor().bare)
        if self.peek().text in INDICES and self.peek(1).text in ("_", "(", "["):
            return symbol(self.take().text)
        return self.factor().bare

    def primary(self) -> Node:
        token = self.peek()
        if token.kind == "number":
            return Node("number", self.take().text)
        if token.text in CLOSERS:
            inside = self.enclosed(CLOSERS[self.take().text])
            if token.text == "{" and inside.kind not in ("add", "negative"):
                return inside
            return Node("group", "tag" if inside.name.isdigit() and not token.joined else "", (inside,))
        if self.accept("|"):
            return Node("call", "abs", (self.enclosed("|"),))
        if self.accept("⌊"):
            return Node("call", "floor", (self.enclosed("⌋"),))
        if self.accept("..."):
            return DOTS
        if token.kind != "name":
            lacking = f"Nothing follows {self.peek(-1).text}. Put a term after it, or take it out."
            strange = f"{token.text} cannot start a term. Put a number, a name or a bracket here."
            raise self.stuck(lacking if self.place and token.text in {"", ",", *RELATIONS} else strange)
        if token.text in ("int", "begin"):
            raise OutOfScope("Integrals and matrices cannot be checked.")
        if derivative := self.derivative():
            return derivative
        if self.accept("frac"):
            return operation("over", self.tex_argument(), self.tex_argument())
        if token.text in ("sum", "prod", "lim"):
            return self.big_operator(self.take().text)
        if token.text in FUNCTIONS:
            return self.function(self.take().text)
        timed = self.peek(2).text in INDICES or (self.peek(2).kind == "number" and self.peek(3).text == ")")
        if token.text == "V" and self.peek(1).text == "(" and not timed and "V" not in self.functions:
            self.take()
            return self.moment("Var")
        if self.accept("sd"):
            return Node("call", "sqrt", (self.moment("Var"),))
        if token.text in MOMENTS.values() or (token.text in ("E", "P") and token.text not in self.plain):
            return self.moment(self.take().text)
        return self.named()

    def enclosed(self, closer: str) -> Node:
        outer, self.bar_ends = self.bar_ends, closer == "|"
        opens_side = self.place < 2 or self.peek(-2).text in RELATIONS or self.peek(-2).kind == "word"
        inside = self.expression()
        if self.peek().text == "," and self.depth == 1 and opens_side:
            raise OutOfScope("A list cannot be checked. Give each of its entries an equation of its own.")
        self.expect(closer)
        self.bar_ends = outer
        return inside

    def arguments(self, conditional: bool = False) -> tuple[list[Node], list[Node]]:
        """A bracketed list, as the items before any | and the items after it."""
        if self.peek().text not in CLOSERS:
            raise self.stuck("Expected a bracket here, as in Cov(X[t], X[t-1]).")
        closer, outer, self.bar_ends = CLOSERS[self.take().text], self.bar_ends, conditional
        self.accept("±")  # as in gamma(±1)
        before, after = [self.expression()], []
        while self.accept(","):
            before.append(self.expression())
        if conditional and self.accept("|"):
            after.append(self.expression())
            while self.accept(","):
                after.append(self.expression())
        self.expect(closer)
        self.bar_ends = outer
        return before, after

    def tex_argument(self) -> Node:
        token = self.peek()
        if token.kind == "number" and len(token.text) > 1 and token.text.isdigit():  # \frac12
            self.tokens[self.place] = token._replace(text=token.text[1:])
            return Node("number", token.text[0])
        return symbol(self.take().text) if token.text in INDICES else self.factor_alone()

    def factor_alone(self) -> Node:
        """What a command applies to. A power after its closing brace belongs to the whole."""
        if self.peek().text not in CLOSERS:
            return self.factor()
        self.depth += 1
        inside = self.enclosed(CLOSERS[self.take().text])
        self.depth -= 1
        return inside

    def derivative(self) -> Node | None:
        """d/dphi S, dS/dphi, \\frac{d}{d\\phi} S, \\frac{dS}{d\\phi} or diff(S, phi), with d or ∂."""
        start = self.place
        if self.accept("diff"):
            items = self.arguments()[0]
            if len(items) == 1:  # R's
                return operation("times", symbol("nabla"), operation("group", items[0]))
            if len(items) != 2 or not items[1].label:
                raise self.stuck("A derivative is typed diff(S, phi).")
            return Node("derivative", items[1].label, (items[0],))
        tex = self.accept("frac", "{")
        d = self.take().text
        between = ("}", "{", d) if tex else ("/", d)
        if d in ("d", "partial") and d not in self.plain:
            twice = self.accept("^", "2") or self.accept("^", "{", "2", "}")
            body = self.factor() if self.peek().kind == "name" else None
            if self.accept(*between) and self.peek().kind == "name":
                variable = self.named(calls=False)
                if twice and variable.label and body and self.accept("^") and self.tex_bound():
                    body = Node("derivative", variable.label, (body,))
                if variable.label == "sigma" and self.accept("^", "2"):
                    variable = symbol("sigma^2")
                if variable.label and (not tex or self.accept("}")):
                    return Node("derivative", variable.label, (body or self.term(),))
        self.place = start
        return None

    def big_operator(self, word: str) -> Node:
        kind = {"sum": "sum", "prod": "product", "lim": "limit"}[word]
        example = "lim(gamma(h), h -> inf)" if word == "lim" else f"{word}(phi^j, j=0..inf)"
        variable, bounds = "", list[Node]()
        if self.accept("_"):
            closer = CLOSERS.get(self.peek().text)
            self.place += bool(closer)
            if self.peek(1).text == "<" and self.peek(2).text in INDICES and self.peek(3).text == closer:
                inner, _, outer, _ = (self.take().text for _ in range(4))
                pairs = Node(kind, inner, (self.term(), UNSTATED, minus(symbol(outer), number(1))))
                return Node(kind, outer, (pairs, UNSTATED, UNSTATED))
            variable, bounds = self.bounds(example)
            if closer:
                self.expect(closer)
            if self.accept("^"):
                bounds = [*(bounds or [UNSTATED])[:1], self.tex_bound()]
            body = self.term()
        elif self.peek().text == "(" and self._lists_more():
            self.take()
            body = self.expression()
            self.expect(",", example)
            variable, bounds = self.bounds(example)
            self.expect(")", example)
        else:
            body = self.term()
        variable = variable or next((letter for letter in "jikst" if letter in body.symbols()), "")
        if not variable or (word == "lim" and len(bounds) != 1):
            raise self.stuck(f"Give the index and its limits, as in {example}.")
        return Node(kind, variable, (body, *bounds) if word == "lim" else (body, *bounds, UNSTATED, UNSTATED)[:3])

    def _lists_more(self) -> bool:
        """Whether the bracket that comes next has a comma of its own."""
        depth = 0
        for token in self.tokens[self.place :]:
            depth += (token.text in CLOSERS) - (token.text in CLOSERS.values())
            if not depth or (depth == 1 and token.text == ","):
                break
        return depth > 0

    def tex_bound(self) -> Node:
        return self.factor_alone() if self.peek().text in CLOSERS else _atom(self.take())

    def bounds(self, example: str) -> tuple[str, list[Node]]:
        if self.peek().kind not in ("name", "number"):
            raise self.stuck(f"Name the index, as in {example}.")
        variable = self.take().text
        if self.peek().text in ("<", "!="):
            raise OutOfScope("Give each index its own limits, as in sum(sum(Cov(X[i], X[j]), i=1..j-1), j=2..n).")
        if variable.isdigit():  # \sum_1^t
            return "", [Node("number", variable)]
        if self.accept(">="):
            return variable, [self.expression(), INFINITY]
        if not any(self.accept(sign) for sign in ("=", "->", "in", ",")):
            return variable, []
        bounds = [self.expression()]
        if self.accept(",", "...", ",") or any(self.accept(sign) for sign in ("..", "...", "to", ":", ",")):
            bounds.append(self.expression())
        return variable, bounds

    def function(self, name: str) -> Node:
        power = self.tex_bound() if self.accept("^") else None
        if self.peek().text in CLOSERS:
            items = self.arguments()[0]
        else:
            items = [self.factor()]
            while name != "sqrt" and items[0].kind == "number" and self.peek().text in GREEK:  # log 2 pi
                items = [operation("times", items[0], self.factor())]
            while name in ("cos", "sin") and self._continues_angle():  # cos 2 pi omega h
                items = [operation("times", items[0], self.factor())]
        if (len(items) > 1) != (name in ("min", "max")):
            raise self.stuck(f"{name} has the wrong number of arguments.")
        node = Node("call", name, tuple(items))
        return operation("power", node, power) if power else node

    def _continues_angle(self) -> bool:
        return self.peek().text in {*GREEK, *INDICES} and self.peek(1).text not in CLOSERS

    def moment(self, name: str) -> Node:
        origin = None
        if name in ("E", "P"):
            raised = self.tex_bound() if name == "P" and self.accept("^") else None
            if self.peek().text == "_" or (name == "P" and self._subscript_bracket()):
                origin = self.subscripts()[0]
            elif name == "P" and self.peek().kind == "number" and self.peek().joined:
                origin = _atom(self.take())
            if origin and name == "P" and (raised or self.accept("^")):
                return Node("forecast", "MSE", (Node("index", "X", (origin,)), raised or self.tex_bound()))
            if origin and name == "P" and self.peek().text not in CLOSERS and not self.peek().text.isupper():
                return Node("index", "P", (origin,))
        if name in ("E", "P", "Var") and self.peek().kind == "name":
            items, given = [self.factor()], list[Node]()
        else:
            items, given = self.arguments(conditional=True)
        if len(items) != (2 if name in ("Cov", "Corr") else 1):
            raise self.stuck("Cov and Corr take two arguments, as in Cov(X[t], X[t-1]). E, Var and P take one.")
        if name == "E" and items[0].kind in ("add", "sum", "series") and self.accept("^"):  # the textbook's E(X − Y)²
            items = [Node("power", "loose", (operation("group", items[0]), self.exponent()))]
        timeless = not any(part.name[:1] in set("XYWxyw") for part in items[0].walk())
        if origin and name == "P" and timeless and items[0].args[:1] == (number(1),):  # P_k (1 - phi_kk^2)
            return operation("times", Node("index", "P", (origin,)), operation("group", items[0]))
        if origin:
            return Node("forecast", name, (items[0], origin))
        if given and name not in ("Cov", "Corr"):
            return Node("predict", name, (items[0], *given))
        if given or name == "P":
            raise self.stuck("A predictor is typed P(X[t] | X[t-1], X[t-2]), or P[n](X[n+1]) from the whole past.")
        return Node("moment", name, tuple(items))

    def _subscript_bracket(self) -> bool:
        """P[n] has a subscript, where P[X[t] | X[t-1]] has an argument."""
        return self.peek().text == "[" and (self.peek(1).text in INDICES or self.peek(1).kind == "number")

    def subscripts(self) -> list[Node]:
        if self.accept("_") and self.peek().text not in CLOSERS:
            letters = [self.take()]
            while self.peek().column == letters[0].column and self.peek().text in INDICES:  # phi_hh
                letters.append(self.take())
            return [_product([_atom(letter) for letter in letters])]
        return self.arguments()[0]

    def accented_name(self) -> str:
        name = self.take().text
        if name in ACCENTS:
            closer = CLOSERS.get(self.peek().text)
            self.place += bool(closer)
            if self.peek().kind != "name":
                raise self.stuck(f"A {name} goes on one letter, as in \\{name}{{X}}_t.")
            name = self.take().text + name
            depth = 0
            for place in range(self.place, len(self.tokens) if closer else 0):  # \hat{X_t} is read as \hat X_t
                text = self.tokens[place].text
                depth += (text in CLOSERS) - (text in CLOSERS.values())
                if depth < 0:
                    del self.tokens[place]
                    break
            return name
        for accent in ACCENTS:
            run_on = self.peek().column == self.peek(-1).column  # phihat, where \phi\hat X is a product
            if (run_on and self.accept(accent)) or self.accept("_", accent) or self.accept("^", accent):
                return name + accent
        for form in ("^*", "^{*}", "*", "^") if len(name) == 1 and name.islower() or name in GREEK else ():
            ends = self.peek(len(form)).text in RELATIONS or (len(form) > 1 and self.peek(len(form)).text not in "_[")
            if ends and self.peek().joined and self.accept(*form):  # w* and θ^, for an estimate
                return name + "hat"
        return name + MARKS[self.take().text] if self.peek().text in MARKS and self.peek().joined else name

    def suffix(self, name: str) -> str:
        """The series that a moment belongs to: the w of sigma_w, the xy of gamma_{xy}(h)."""
        start = self.place
        if name in self.functions and any(self.accept(*form) for form in ("_X(", "_x(", "_{X}(", "_{x}(")):  # f_X(ω)
            self.place -= 1
            return name
        if name in ("gamma", "rho") and self._is_function(name):  # gammaY(h), with no underscore
            ahead = takewhile(lambda token: token.joined and token.text in set("XYZxyz"), self.tokens[start:])
            if (letters := [token.text for token in ahead]) and self.accept(*letters, "("):
                self.place -= 1
                return f"{name}_{''.join(letters).lower()}"
        if name == "s" and self.peek().text == "_" and self.peek(1).text.upper() in {*"UVW"} & {*self.plain}:
            name = "sigma"
        letter = self.peek()
        noise = letter.text in set("uvw") - {*self.plain} and letter.text.upper() in self.plain
        if name == "sigma" and noise and letter.joined and self.peek(1).text not in ("_", "[", "("):  # σv²
            return f"sigma_{self.take().text}"
        if name.removesuffix("hat") in ("sigma", "gamma", "rho", "mu") and self.accept("_"):
            if self.accept("{"):
                parts = []
                while self.peek().text not in ("}", ""):
                    parts.append(self.take().text)
                self.take()
            else:
                parts = [self.take().text]
                while self.peek().column == self.peek(-1).column or (
                    self.peek().joined and self.peek().kind == "number"
                ):
                    if self.peek().kind not in ("name", "number"):
                        break
                    parts.append(self.take().text)
            text = "".join(parts).replace(",", "")
            called = name in ("gamma", "rho") and len(text) == 2 and text.isdigit() and self.peek().text == "("
            if called or (text.isalnum() and any(part.isalpha() and part not in INDICES - {"N"} for part in parts)):
                return f"{name}_{text.lower()}"
        self.place = start
        return name

    def named(self, calls: bool = True) -> Node:
        name, raised = self.suffix(self.accented_name()), None
        name += self.star(name, before_subscript=True)
        if self.peek().text == "^" and calls:  # sigma^2_w, X^n_{n+1}, gamma^2(1)
            start = self.place
            self.take()
            raised = self.tex_bound() if self.peek().text in CLOSERS or self.peek().kind in ("name", "number") else None
            timed = self.peek().text == "[" and self.peek().joined and name[0] in "XYx"
            if (
                self.peek().text == "_"
                or timed
                or (self._is_function(name) and name != "pi" and self.peek().text == "(")
            ):
                name = self.suffix(name)
            else:
                self.place, raised = start, None
        digits = self.take().text if self.peek().joined and self.peek().text.isdigit() else ""
        if name == "sigma" and digits == "2" and "W2" not in self.plain:
            return operation("power", symbol(self.suffix(name)), number(2))
        if digits and self.peek().joined and self.accept("_", "hat"):
            name += "hat"
        node = Node("index", name, (Node("number", digits),)) if digits else symbol(name)
        if self.peek().text == "_" or (self.peek().text == "[" and self._takes_subscript(name)):
            if forecast := self.time_given_time(name):
                return forecast
            node = _indexed(name + digits, self.subscripts())
            if node.label and self.peek().text == "[" and self.peek().joined and len(name) == 1 and name.isupper():
                node = _indexed(node.label, self.subscripts())  # X_1[t]
            node = node._replace(name=node.name + self.star(name, before_subscript=False))
        if name in self.functions and self.peek().text == "'":
            return self.primed(node)
        if calls and self.peek().text == "(":
            node = self.call(node)
        if node == symbol("w") and "omega" in self.plain and "w" not in self.plain:
            return operation("power", symbol("omega"), raised) if raised else symbol("omega")
        if node.kind == "index" and self._is_function(name) and name not in self.functions:
            node = node._replace(kind="call")
        if node.kind == "index" and name[0] in "XYxyWw" and not raised and self.accept("^"):
            raised = self.exponent()
        if raised and node.label and name.lower() == "xtilde" and raised.kind == "number" and raised != number(2):
            return Node("forecast", "X", (node, raised))  # the 3 of X~_4^3 is the number of values used
        if (
            raised
            and node.kind == "index"
            and name[0] in "XYxyWw"
            and raised.symbols() & set("ntkT") | ({"1"} & {raised.name})
        ):
            return Node("forecast", "X", (node, raised))
        return operation("power", node, raised) if raised else node

    def star(self, name: str, before_subscript: bool) -> str:
        """The star or prime that makes a new series of Y*[t], Y'_t or Y_t^*."""
        start = self.place
        forms = ("^*", "^{*}", "'", *"*" * before_subscript)
        if len(name) == 1 and name not in self.functions and any(self.accept(*form) for form in forms):
            timed = self.peek().text == "_" or (self.peek().text == "[" and self.peek(1).text in ("t", "s", "n"))
            if timed or not before_subscript:
                return "′" if self.peek(-1).text == "'" else "*"
        self.place = start
        return ""

    def primed(self, function: Node) -> Node:
        """S'(phi) and S''(phi)."""
        order = 0
        while self.accept("'"):
            order += 1
        node = self.call(function)
        if len(node.args) != 1 or not (variable := node.args[0].label) or order > 2:
            raise self.stuck("A derivative is typed diff(S, phi).")
        variable = variable.replace("hat", "")
        node = node._replace(args=(symbol(variable),))
        for _ in range(order):
            node = Node("derivative", variable, (node,))
        return node

    def time_given_time(self, name: str) -> Node | None:
        """X_{n+1|n}."""
        start = self.place
        self.accept("_")
        ahead = takewhile(lambda token: token.text not in ("]", "}", "_", "["), self.tokens[self.place + 1 :])
        if name[0] in "XYxy" and self.peek().text in CLOSERS and any(token.text == "|" for token in ahead):
            times, origins = self.arguments(conditional=True)
            if origins:
                return Node("forecast", "X", (Node("index", name, (times[0],)), origins[0]))
        self.place = start
        return None

    def _is_function(self, name: str) -> bool:
        return name in self.functions or (
            name.split("_")[0].removesuffix("hat") in LAG_FUNCTIONS and (name.isupper() or name not in self.plain)
        )

    def _takes_subscript(self, name: str) -> bool:
        """X[t] and phi[j] have subscripts, where phi[1 + theta] and B[X[t]] are products."""
        inside = []
        for token in self.tokens[self.place + 1 :]:
            if token.text == "]":
                break
            inside.append(token)
        whole = all(token.text in INDICES or token.kind in ("sign", "number") for token in inside)
        if name in GREEK or name in INDICES or name == "B":
            return whole and self.peek().joined and name not in ("nabla", "B")
        formula = any(token.text in ("[", "_", *"XYZUVW", *GREEK) for token in inside)
        return whole or (self.peek().joined and not formula)

    def steps_ahead(self, node: Node) -> Node:
        """Box and Jenkins write X_n(2) for the forecast of X[n+2], and e_n(2) for its error."""
        origin, ahead = node.args[0], self.peek(1)
        shaped = self.peek().joined and (ahead.text.isdigit() or ahead.text in INDICES) and self.peek(2).text == ")"
        if not shaped or origin.name not in ("n", "t", "T") or node.name[0] not in "XYxye":
            return node
        steps = self.arguments()[0][0]
        if node.name == "e":
            return node._replace(args=(origin, steps))
        return Node("forecast", "X", (node._replace(args=(operation("add", origin, steps),)), origin))

    def call(self, node: Node) -> Node:
        """A name before a bracket: a function's value, or else just the name, which multiplies the bracket."""
        name, inside = node.label or "", (self.peek(1).text, self.peek(2).text)
        if node.kind == "index" and name not in self.functions:
            return self.steps_ahead(node)
        polynomial = name in POLYNOMIALS and (inside in (("B", ")"), ("z", ")"), ("1", ")"), ("B", "^")))
        timed = (
            (name[0] in "XYWVZxywv" or name == "e" or f"{name}[]" in self.plain)
            and self.peek().joined
            and (inside[0] in ("t", "s", "n") or (inside[0].isdigit() and inside[1] == ")" and len(name) == 1))
            and (name.isupper() or name not in self.plain)
        )
        constant = name == "pi" and self.peek(-2).text == "2" and inside[0] not in INDICES
        acronym = len(name) > 2 and name.isupper() and self.peek().joined and name not in self.plain  # MSE(m)
        lagged = name in LAG_FUNCTIONS and self.peek().joined and inside[1] == ")"  # rho(2), even after rho = rho(1)
        if not (polynomial or timed or acronym or lagged or self._is_function(name)) or constant:
            return node
        return Node("index" if timed and name not in self.functions else "call", name, tuple(self.arguments()[0]))


def _atom(token: Token) -> Node:
    if token.kind not in ("number", "name"):
        raise Unreadable("A subscript or limit of more than one letter goes in brackets, as in X_{t-1}.", token.column)
    return Node("number" if token.kind == "number" else "symbol", token.text)


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else operation("times", *factors)


def _indexed(name: str, subscripts: list[Node]) -> Node:
    """Sort out double subscripts: phi_{hh} has two, and W_{1,t} is the series W1."""
    first = subscripts[0]
    if len(subscripts) == 1 and first.kind == "times" and len(first.args) == 2:
        kinds = [arg.kind for arg in first.args]
        if name.removesuffix("hat") in ("phi", "theta") or kinds == ["symbol", "number"] or first.args[0].name == "1":
            subscripts = list(first.args)
    if len(subscripts) == 2 and name not in GREEK.keys() - {"epsilon"} and not name.endswith("hat"):
        for which, time in (subscripts, subscripts[::-1]):
            if which.kind == "number" and time.kind != "number":
                return Node("index", name + which.name, (time,))
    return Node("index", name, tuple(subscripts))
