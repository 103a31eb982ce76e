"""Search for the smallest edit that makes a wrong answer right. Where the edit falls is where the fault is.

The idea is that of Singh, Gulwani and Solar-Lezama (PLDI 2013). Edits are tried in order of cost on the smallest case
that fails, and the few that pass it are tried on all the others. If no one edit is enough, pairs are tried.
The search chooses only the words of a reply: the answer has failed, and its outcome is settled, before it starts.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from io import StringIO
from itertools import combinations, product
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..problem import Case, Function, Mistake, Problem
from .clock import Clock, processor_time
from .compare import agree, close, numbers, parts, same_shape
from .edits import Edit
from .expression_edits import expression_edits
from .sites import find_sites, observe
from .source import Program
from .statement_edits import statement_edits
from .trial import quiet, run

RIVAL = 0.25  # a repair on another line that costs at most this much more is as likely to be the true one
# Edits that wipe nothing out. Any other might bring about a known mistake by erasing the very term that is at fault.
HARMLESS = {"sign", "brackets", "power", "mean", "size", "reversed", "transpose", "product", "early return", "one out"}
# An answer that uses one of these may act on the world, so it is not run thousands of times.
EFFECTS = {"open", "input", "sleep", "system", "os", "subprocess", "shutil", "Path", "write", "save", "savetxt"}
EFFECTS |= {"to_csv", "savefig", "plt", "plot", "show", "display", "breakpoint", "check", "hint"}


@dataclass
class Repair:
    """Edits that mend the answer: wholly, or so that only `mistake` is left, or so that more of it is right."""

    edits: Sequence[Edit]
    whole: bool = True
    mistake: Mistake | None = None
    rivals: list[Edit] = field(default_factory=list)


class Lead(NamedTuple):
    """A result for the failing case, and the edits that give it but are not enough, the cheapest first."""

    edits: list[Edit]
    value: Any
    flat: NDArray[Any]


def _flat(value: Any) -> NDArray[Any] | None:
    arrays = [numbers(part) for part in (value if isinstance(value, tuple) else [value])]
    return np.concatenate([a.ravel() for a in arrays]) if arrays and all(a is not None for a in arrays) else None  # type: ignore[union-attr]


def _fingerprint(flat: NDArray[Any]) -> str:
    """Equal for results that are equal but for rounding error."""
    return f"{flat.size} {np.nan_to_num(flat.real) @ np.cos(np.arange(flat.size)):.7g}"


class Search:
    def __init__(self, program: Program, problem: Problem, cases: list[Case], expected: list[Any]) -> None:
        self.program, self.problem, self.cases, self.expected = program, problem, cases, expected
        self.probe = 0  # the case that edits are tried on first
        self.limit = 0.05  # the seconds that one run of it may take
        self.deadline = 0.0

    def find(self, failing: int, seconds: float, thorough: bool) -> Repair | None:
        """The best repair that `seconds` of processor time can find. Unless `thorough`, only cheap ones are tried."""
        if seconds <= 0 or not self.program.trees or not self.program.names.isdisjoint(EFFECTS):
            return None
        start, state = processor_time(), np.random.get_state()
        self.deadline = start + seconds
        try:
            with quiet(StringIO()), np.errstate(all="ignore"):
                value = self._aim(failing)
                if self._is_right(value, failing):
                    return None  # the source on disk is not the code that ran
                edits = self._edits(thorough)
                repair, leads = self._singles(edits, start + seconds * (0.6 if thorough else 1))
                return repair or (self._doubles(value, leads, edits) if thorough else None)
        finally:
            np.random.set_state(state)

    def _with(self, edits: Sequence[Edit]) -> AbstractContextManager[None]:
        changes = [change for edit in edits for change in edit.changes]
        return self.program.changed(changes, [line for edit in edits for line in edit.lines])

    def _build(self, *edits: Edit) -> Function | None:
        with suppress(Exception), self._with(edits):  # not every edit makes valid Python
            return self.program.build()
        return None

    def _run(self, function: Function | None, index: int, seconds: float | None = None) -> Any:
        args = tuple(a.copy() if isinstance(a, np.ndarray | list) else a for a in self.cases[index])
        seconds = min(seconds or self.limit, max(self.deadline - processor_time(), 0) + 0.02)
        return run(function, args, Clock(seconds))[0] if function else None

    def _is_right(self, value: Any, index: int) -> bool:
        return value is not None and agree(value, self.expected[index], self.problem)

    def _first_wrong(self, function: Function | None) -> int | None:
        wrong = (i for i in range(len(self.cases)) if not self._is_right(self._run(function, i, 0.5), i))
        return next(wrong, None)

    def _aim(self, index: int) -> Any:
        """Make this case the probe, with a time limit to suit it. Returns what the answer now gives for it."""
        start = processor_time()
        value = self._run(self._build(), index, 0.2)
        self.probe, self.limit = index, 0.02 if value is None else 0.004 + 4 * (processor_time() - start)
        return value

    def _edits(self, thorough: bool) -> list[Edit]:
        sites = find_sites(self.program)
        tried = dict.fromkeys([self.probe, 0, len(self.cases) // 3] if thorough else [self.probe])
        observe(self.program, sites, lambda f: [self._run(f, i, 0.03) for i in tried], self.cases[self.probe])
        edits = [*statement_edits(self.program, sites), *expression_edits(sites, thorough)]
        return sorted(edits, key=attrgetter("cost"))

    def _singles(self, edits: Iterable[Edit], until: float) -> tuple[Repair | None, list[Lead]]:
        found: list[Edit] = []
        leads: dict[str, Lead] = {}
        for edit in edits:
            if processor_time() > until or (found and edit.cost > found[0].cost + RIVAL):
                break
            if any(edit.lines == other.lines for other in found):
                continue
            value = self._run(function := self._build(edit), self.probe)
            if self._is_right(value, self.probe) and self._first_wrong(function) is None:
                found.append(edit)
            elif (flat := _flat(value)) is not None:
                leads.setdefault(_fingerprint(flat), Lead([], value, flat)).edits.append(edit)
        return Repair(found[:1], rivals=found[1:]) if found else None, list(leads.values())

    def _doubles(self, value: Any, leads: list[Lead], edits: list[Edit]) -> Repair | None:
        """Two edits that mend the answer or, failing that, one that mends a part of it."""
        known, better, probe = self._known_mistakes(leads), self._better(value, leads), self.probe
        partial = self._partial(better[:4])
        if pair := self._first_pair(self._complementary(value, leads)):
            return pair
        for first in [*(edit for edit, _ in known[:2]), *better[:3]]:
            if second := self._after(first):
                return Repair([first, second])
        self._aim(probe)
        cheap = (
            [edit for edit in edits if edit.cost <= 1.5][:120] if value is None else [x.edits[0] for x in leads[:90]]
        )
        if pair := self._first_pair(sorted(combinations(cheap, 2), key=_cost)):
            return pair
        likely = [Repair([edit], False, mistake) for edit, mistake in known if edit.cost <= 2 and edit.slip in HARMLESS]
        return partial or next(iter(likely), None)

    def _first_pair(self, pairs: Iterable[tuple[Edit, Edit]]) -> Repair | None:
        for pair in pairs:
            if processor_time() > self.deadline:
                break
            function = self._build(*pair)
            if self._is_right(self._run(function, self.probe), self.probe) and self._first_wrong(function) is None:
                return Repair(pair)
        return None

    def _after(self, first: Edit) -> Edit | None:
        """An edit that finishes what this one began. It may take half of the time that is left."""
        if (left := self.deadline - processor_time()) < 0.05:
            return None
        with self._with([first]):
            self._aim(self._first_wrong(self._build()) or 0)
            repair, _ = self._singles((e for e in self._edits(True) if e.cost <= 3), self.deadline - left / 2)
        return repair.edits[0] if repair else None

    def _better(self, value: Any, leads: list[Lead]) -> list[Edit]:
        """Edits that bring the answer nearer, the most promising first. Other cases weed out those that were lucky."""
        before = self._score(value, self.probe)
        scored = [(self._score(lead.value, self.probe), lead) for lead in leads]
        nearer = [(edit.cost - 2 * score, edit) for score, lead in scored if score > before for edit in lead.edits[:6]]

        def promise(edit: Edit) -> float:
            scores = [self._score(value, index) for index, value in enumerate(self._values(self._build(edit)))]
            return edit.cost - 6 * float(np.mean(scores))

        return sorted((edit for _, edit in sorted(nearer, key=itemgetter(0))[:25]), key=promise)

    def _score(self, value: Any, index: int) -> float:
        """0 for no result, 1 for the wrong shape, and from 2 to 3 by how much of the result is right."""
        expected = self.expected[index]
        if not same_shape(value, expected):
            return float(value is not None)
        pairs = parts(value, expected) or []
        return 2 + float(np.mean([close(a, e, self.problem.rtol, self.problem.atol).mean() for a, e in pairs]))

    def _complementary(self, value: Any, leads: list[Lead]) -> list[tuple[Edit, Edit]]:
        """Pairs whose separate effects add up, or multiply up, to just what is needed. This tries millions at once."""
        start, goal = _flat(value), _flat(self.expected[self.probe])
        if start is None or goal is None or start.size != goal.size:
            return []
        leads = [lead for lead in leads if lead.flat.size == goal.size][:1200]
        results = np.array([start, goal, *(lead.flat for lead in leads)]).real
        half = goal.size // 2  # an interval's width is a product, though its ends are not
        pairs: set[tuple[int, int]] = set()
        for view in (results, np.log(abs(results)), np.log(abs(results[:, half : 2 * half] - results[:, :half]))):
            view = view[:, np.isfinite(view[:2]).all(axis=0)]
            effects = (view - view[0]) @ (2 + np.cos(np.arange(view.shape[1])))
            needed, each = effects[1], np.where(abs(effects[2:]) > 1e-9, effects[2:], np.nan)
            matches = abs(each[:, None] + each - needed) < self.problem.rtol * abs(needed)
            pairs.update(zip(*np.nonzero(np.triu(matches, 1)), strict=True))
        edits = (pair for i, j in sorted(pairs)[:500] for pair in product(leads[i].edits[:4], leads[j].edits[:4]))
        return sorted(edits, key=_cost)[:200]

    def _known_mistakes(self, leads: list[Lead]) -> list[tuple[Edit, Mistake]]:
        """Edits that turn the answer into a known mistake, the cheapest first."""
        results = {_fingerprint(lead.flat): lead.edits for lead in leads}
        found = []
        for mistake in self.problem.mistakes:
            flat = _flat(self._run(mistake.function, self.probe))
            for edit in results.get(_fingerprint(flat), [])[:4] if flat is not None else ():
                values = list(zip(self._values(self._build(edit)), self._values(mistake.function), strict=False))
                if len(values) > 2 and all(
                    wrong is None or agree(value, wrong, self.problem) for value, wrong in values
                ):
                    found.append((edit, mistake))
                    break
        return sorted(found, key=lambda pair: pair[0].cost)

    def _values(self, function: Function | None) -> Iterator[Any]:
        """The results for the first few cases, while time lasts."""
        return (
            self._run(function, i, 0.05) for i in range(min(len(self.cases), 6)) if processor_time() < self.deadline
        )

    def _right_parts(self, function: Function | None) -> set[tuple[int, int]]:
        """The numbers of the case and of the part, wherever a part is right and is not merely 0."""
        return {
            (index, part)
            for index, (value, expected) in enumerate(zip(self._values(function), self.expected, strict=False))
            for part, (a, e) in enumerate(parts(value, expected) or [])
            if agree(a, e, self.problem) and np.asarray(e).dtype.kind in "fc" and np.any(e)
        }

    def _partial(self, edits: list[Edit]) -> Repair | None:
        """An edit that spoils nothing, and makes a part right in several cases where it was wrong."""
        before = self._right_parts(self._build())
        for edit in edits:
            after = self._right_parts(self._build(edit))
            if after >= before and len(after - before) >= 3:
                return Repair([edit], whole=False)
        return None


def _cost(pair: tuple[Edit, Edit]) -> float:
    return pair[0].cost + pair[1].cost + 0.5 * (pair[0].lines != pair[1].lines)
