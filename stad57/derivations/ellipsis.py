"""What the dots stand for in W[1] + ... + W[t] and 1 + phi^2 + phi^4 + ....

Two of the written terms are laid over each other. The places where they differ must hold whole numbers, and each of
those moves in equal steps.
"""

from .tree import DOTS, INDICES, INFINITY, Node, minus, number, operation, symbol

STEP = "_step"


def fill_sum(terms: list[Node]) -> Node:
    """A sum with dots, as a node "series": the terms as written, then the terms with the dots filled in."""
    filled, rest = [], list(terms)
    while place := next((i + 1 for i, term in enumerate(rest) if DOTS in (term, *term.args[:1])), 0):
        before, rest = rest[: place - 1], rest[place:]
        if not before or not (found := pattern(before, rest[0] if rest else None)):
            return operation("add", *terms)
        run, used = found
        filled += [*before[:-1], run]
        rest = rest[used:]
    return operation("series", operation("add", *terms), operation("add", *filled, *rest))


def pattern(before: list[Node], after: Node | None) -> tuple[Node, bool] | None:
    """The sum that starts at the last term before the dots, and whether it ends at the term after them."""
    last, holes = before[-1], list[tuple[Node, Node]]()
    stepped = _overlay(before[-2], last, holes) if len(before) > 1 else None
    strides = list(holes)
    if not strides:
        stepped = None
    alternates = bool(stepped) and (before[-2].kind == "negative") != (last.kind == "negative")
    holes = []
    if after and (ended := _overlay(last, after, holes)) and holes:
        # Without an earlier term to show the stride, the slowest place moves by 1.
        gaps = [minus(b, a) for a, b in holes]
        paces = [minus(b, a) for a, b in strides] if stepped and len(strides) == len(holes) else []
        count = Node("steps", "", (*gaps, *paces)) if paces else Node("steps", "alone", tuple(gaps))
        moved = [
            operation(
                "add", a, operation("times", symbol(STEP), paces[i] if paces else Node("pace", "", (gaps[i], count)))
            )
            for i, (a, _) in enumerate(holes)
        ]
        if (last.kind == "negative") != (after.kind == "negative"):
            return None
        return Node("sum", STEP, (_signed(_fill(ended, moved), last), number(0), count)), True
    if stepped and not after:
        moved = [operation("add", b, operation("times", symbol(STEP), minus(b, a))) for a, b in strides]
        template = _fill(stepped, moved)
        if alternates:
            template = operation("times", operation("power", operation("negative", number(1)), symbol(STEP)), template)
        return Node("sum", STEP, (_signed(template, last), number(0), INFINITY)), False
    return None


def _signed(template: Node, like: Node) -> Node:
    return operation("negative", template) if like.kind == "negative" else template


def _fill(template: Node, values: list[Node]) -> Node:
    return template.rewrite(lambda node: values[int(node.name)] if node.kind == "hole" else None)


def _whole(node: Node) -> bool:
    plain = all(part.kind in ("number", "symbol", "add", "negative", "times", "group") for part in node.walk())
    return plain and node.symbols() <= INDICES and not any("." in part.name for part in node.walk())


def _shape(node: Node) -> Node:
    """What stays the same from term to term."""
    base = node.args[0] if node.kind == "power" else node
    if base.kind in ("index", "call"):
        return Node(base.kind, base.name)
    return base.rewrite(lambda part: Node(part.kind, part.name) if part.kind in ("index", "call") else None)


def _factors(term: Node) -> list[Node]:
    term = term.args[0] if term.kind == "negative" else term
    if term.kind == "over" and term.args[0] != number(1):
        return [*_factors(term.args[0]), operation("over", number(1), term.args[1])]
    return [factor for factor in (term.args if term.kind == "times" else [term]) if factor != number(1)]


def _absent(factor: Node) -> Node | None:
    """The form of a factor that equals 1, and so was left out of another term: phi^0, or psi[0]."""
    base = factor.args[0] if factor.kind == "power" else factor
    if base.kind in ("index", "call"):
        if base.name not in ("psi", "pi", "theta"):
            return None
        return factor.rewrite(lambda part: part._replace(args=(number(0),)) if part == base else None)
    return operation("power", base, number(0))


def _overlay(first: Node, second: Node, holes: list[tuple[Node, Node]]) -> Node | None:
    """The form that two terms share, without its sign, or None. Their differences are added to `holes`."""
    ours, theirs = _factors(first), _factors(second)
    pairs: list[tuple[Node | None, Node | None]] = []
    for factor in theirs:
        partner = next((own for own in ours if _shape(own) == _shape(factor) or (_whole(own) and _whole(factor))), None)
        if partner:
            ours.remove(partner)
        pairs.append((partner or (number(1) if _whole(factor) else _absent(factor)), factor))
    pairs += [(own, number(1) if _whole(own) else _absent(own)) for own in ours]
    parts = [_merge(a, b, holes) if a and b else None for a, b in pairs]
    return operation("times", *filter(None, parts)) if parts and all(parts) else None


def _merge(a: Node, b: Node, holes: list[tuple[Node, Node]]) -> Node | None:
    if a == b:
        return a
    if _whole(a) and _whole(b):
        holes.append((a, b))
        return Node("hole", str(len(holes) - 1))
    if (a.kind == "power") != (b.kind == "power"):
        a, b = (node if node.kind == "power" else operation("power", node, number(1)) for node in (a, b))
    if (a.kind, a.name, len(a.args)) != (b.kind, b.name, len(b.args)):
        return None
    parts = [_merge(x, y, holes) for x, y in zip(a.args, b.args, strict=True)]
    return a._replace(args=tuple(filter(None, parts))) if all(parts) else None
