"""Which equations on a line are conditions and which are claims. Words alone cannot tell: it depends on the model."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import pairwise

from .quantities import has_moments, is_known
from .statements import Chain, Statement
from .tree import INDICES, Node, minus, number
from .trials import Setting, holds


def sorted_out(
    setting: Setting, statement: Statement, truncating: bool, slope: Node | None, in_sentence: bool
) -> tuple[list[Chain], list[Chain]]:
    """A line's conditions, and its chains. `slope` is the latest derivative, whose variable is not free."""
    conditions, chains, mentions = list[Chain](), list[Chain](), list[Chain]()
    unknowns = setting.solved - setting.model.parameters
    for one in statement.conditions:
        if gives_a_name(setting, one):
            mentions.append(one._replace(defining=True))
        elif (truncating and starts_from_zero(one)) or _is_fact(setting, one) or one.sides[0].label in unknowns:
            mentions.append(one._replace(aside=True))
        elif any(has_moments(side, setting.definitions) for side in one.sides):  # "solve for phi2 = rho(2) - …"
            mentions.append(one)
        else:
            conditions.append(one)
    for chain in statement.parts:
        first = chain.sides[0].args[0] if chain.sides[0].kind == "power" else chain.sides[0]
        pins = chain.defining and first.label in setting.model.parameters and len(chain.sides) == 2
        if pins and not has_moments(chain.sides[1], setting.definitions):
            conditions.append(chain._replace(column=0))
        else:
            chains.append(chain)
    chains += mentions
    return conditions, _without_suppositions(setting, chains, slope) if in_sentence else chains


def gives_a_name(setting: Setting, condition: Chain) -> bool:
    """Whether a condition only gives something a name, as "with c = phi + theta" does."""
    name, model = condition.sides[0].label, setting.model
    if not name or condition.relations != ("=",) or name in {*INDICES, "z"} or is_known(model, name):
        return False
    return name not in {*setting.solved, *model.definitions} and bool(condition.sides[1].symbols() - INDICES)


def starts_from_zero(chain: Chain) -> bool:
    """Whether this is X[0] = W[0] = 0, which is no claim in working that truncates."""
    *starts, last = chain.sides
    return (
        set(chain.relations) == {"="}
        and last == number(0)
        and any(not side.name.endswith("tilde") for side in starts)
        and all(re.fullmatch("[XWxw](tilde)?0", side.label or "") for side in starts)
    )


def _is_fact(setting: Setting, condition: Chain) -> bool:
    """Whether a condition restricts nothing, as "with psi_1 = phi" does in an AR(1)."""
    equation = condition.relations == ("=",) and not condition.symbols() & setting.indices
    return equation and holds(replace(setting, conditions=(), constraints=()), *condition.sides)


def _without_suppositions(setting: Setting, chains: list[Chain], slope: Node | None) -> list[Chain]:
    """In a sentence, "a = phi" or "a + b = 1" can only suppose something of parameters that are free.

    What is then said to follow from it is no step.
    """
    slopes = [one for one in (slope, *(chain.sides[0] for chain in chains)) if one and one.kind == "derivative"]
    solved = setting.solved | {one.name for one in slopes}
    free = setting.model.parameters - solved

    def supposes(chain: Chain) -> bool:
        if chain.relations != ("=",) or chain.continues or has_moments(minus(*chain.sides), setting.definitions):
            return False
        left, right = chain.sides
        letters = {part.label for part in left.walk() if part.kind in ("symbol", "index")}
        named = left.label in free or re.fullmatch(r"(?i)(phi|theta)\d", left.label or "")
        bounded = right.kind == "number" and letters and letters <= free
        return bool(named or bounded) and left.label not in solved and not holds(setting, left, right)

    pins = tuple(filter(supposes, chains))
    pinned = replace(setting, conditions=(*setting.conditions, *pins))

    def follows(chain: Chain) -> bool:
        return bool(pins and chain.sides[1:]) and all(holds(pinned, *pair) for pair in pairwise(chain.sides))

    return [chain._replace(tentative=True) if follows(chain) else chain for chain in chains if chain not in pins]
