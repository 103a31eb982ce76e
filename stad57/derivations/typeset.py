"""A formula as it was understood: as TeX for the page, and as Unicode for messages."""

import re

from .statements import Chain, Statement
from .tokens import ACCENTS, GREEK
from .tree import Node

SIGNS = {"<=": r"\le", ">=": r"\ge", "!=": r"\ne", "≈": r"\approx", "∝": r"\propto", "->": r"\to"}
SCRIPTS = {
    "_": ("0123456789+−tsnhmkjipxv", "₀₁₂₃₄₅₆₇₈₉₊₋ₜₛₙₕₘₖⱼᵢₚₓᵥ"),
    "^": ("0123456789+−nhmkjit", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿʰᵐᵏʲⁱᵗ"),
}


def _name(name: str, subscripts: tuple[Node, ...] = ()) -> str:
    match = re.fullmatch(r"(.+?)(hat|tilde|bar)?_?((?<=_)\w+|\d*)", name)
    stem, accent, suffix = match.groups() if match else (name, None, "")
    stem = (
        r"\infty "
        if stem == "inf"
        else f"\\{stem} "
        if stem in GREEK
        else stem
        if len(stem) < 2
        else rf"\text{{{stem}}}"
    )
    stem = f"\\{accent}{{{stem}}}" if accent else stem
    parts = [*filter(None, [suffix]), *map(tex, subscripts)]
    below = ("" if len(parts) == 2 and all(len(part) == 1 for part in parts) and not suffix else ",").join(parts)
    return f"{stem}_{{{below}}}" if below else stem


def _bracketed(inside: str) -> str:
    return rf"\left({inside}\right)" if re.search(r"\\frac|\\sum|\\prod", inside) else f"({inside})"


def _tight(node: Node) -> str:
    loose = node.kind in ("add", "series", "negative", "times", "over", "power", "sum", "forecast")
    return _bracketed(tex(node)) if loose else tex(node)


def tex(node: Node) -> str:
    name, args = node.name, node.args
    match node.kind:
        case "number":
            return name
        case "symbol" | "index":
            return _name(name, args)
        case "unstated":
            return ""
        case "dots":
            return r"\cdots "
        case "group":
            return _bracketed(tex(args[0]))
        case "series":
            return tex(args[0])
        case "negative":
            return "-" + tex(args[0])
        case "add":
            return "".join(
                ("+" if place and arg.kind != "negative" else "") + tex(arg) for place, arg in enumerate(args)
            )
        case "times":
            glue = [r"\cdot " if tex(arg)[0].isdigit() else r"\," for arg in args]
            shown = [
                _tight(arg) if arg.kind == "negative" or (arg.kind == "sum" and arg is not args[-1]) else tex(arg)
                for arg in args
            ]
            return shown[0] + "".join(sign + part for sign, part in zip(glue[1:], shown[1:], strict=True))
        case "over" if name == "loose":
            return f"{tex(args[0])}/{tex(args[1])}"
        case "over":
            return rf"\frac{{{tex(args[0].bare)}}}{{{tex(args[1].bare)}}}"
        case "power":
            return f"{_tight(args[0])}^{{{tex(args[1])}}}"
        case "sum" | "product" | "limit":
            body = _bracketed(tex(args[0])) if args[0].kind in ("add", "negative") else tex(args[0])
            if node.kind == "limit":
                return rf"\lim_{{{name}\to {tex(args[1])}}}{body}"
            low, high = tex(args[1]), tex(args[2])
            return rf"\{node.kind[:4]}_{{{name}{'=' * bool(low)}{low}}}" + f"^{{{high}}}" * bool(high) + body
        case "derivative":
            variable = _name(name.removesuffix("^2")) + "^2" * name.endswith("^2")
            return rf"\frac{{\partial}}{{\partial {variable}}}{_tight(args[0])}"
        case "forecast" if name in ("X", "MSE"):
            return f"{_name('P' if name == 'MSE' else args[0].name, args[0].args)}^{{{tex(args[1])}}}"
        case "forecast":
            return f"{name}_{{{tex(args[1])}}}{_bracketed(tex(args[0]))}"
        case "predict":
            return _name(name) + _bracketed(rf"{tex(args[0])}\mid {','.join(map(tex, args[1:]))}")
        case "options":
            return ",".join(tex(arg).replace("0-", "-", 1) for arg in args)
        case "call" if name in ("abs", "sqrt"):
            return f"|{tex(args[0])}|" if name == "abs" else rf"\sqrt{{{tex(args[0].bare)}}}"
        case "call" if name == "mod":
            return rf"{tex(args[0])}\text{{ mod }}{tex(args[1])}"
        case "call" if name in ("psi", "pi") and not args[0].symbols() & {"B", "z"}:
            return _name(name, args)
    return _name(name) + _bracketed(",".join(map(tex, args)))


def _chain(chain: Chain) -> str:
    sides = [""] * chain.continues + [tex(side) for side in chain.sides]
    return sides[0] + "".join(
        f" {SIGNS.get(sign, sign)} {side}" for sign, side in zip(chain.relations, sides[1:], strict=True)
    )


def statement_tex(statement: Statement) -> str:
    shown = r",\quad ".join(map(_chain, statement.chains))
    conditions = [
        rf"\text{{all }}{tex(one.sides[0])}"
        if one.sides[0] == one.sides[-1]
        else r"\text{all but }" * one.negated + _chain(one)
        for one in statement.conditions
    ]
    if conditions:
        shown += (r",\quad " if shown else "") + r"\text{for }" + r",\;".join(conditions)
    return shown + r"\quad\text{otherwise}" * statement.otherwise


def pretty(node: Node) -> str:
    """Unicode, such as θσ² and Wₜ₋₁, for a short formula."""
    text = re.sub(
        r"\\,|\\left|\\right| ", "", re.sub(r"\\([a-zA-Z]+) ", lambda found: GREEK.get(found[1], found[0]), tex(node))
    )
    text = re.sub(
        r"\\(hat|tilde|bar|text)\{([^{}]+)\}",
        lambda found: found[2] + ACCENTS.get(found[1], ""),
        text.replace("-", "−"),
    )

    def script(found: re.Match[str]) -> str:
        plain, small = SCRIPTS[found[1]]
        return found[2].translate(str.maketrans(plain, small)) if set(found[2]) <= set(plain) else found[1] + found[2]

    return re.sub(r"([_^])\{([^{}]*)\}", script, text).replace(r"\cdot", "·")
