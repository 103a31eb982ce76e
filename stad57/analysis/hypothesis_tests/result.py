"""The result of a hypothesis test, which says in words what was tested and what follows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...core.tables import Result, Table, number

SIZE = 0.05


@dataclass(frozen=True, repr=False, eq=False)
class HypothesisTest(Result):
    """A statistic and its p-value. `df` is a pair for an F test, and `critical` maps "5%" to that critical value.

    A p-value that is read from a printed table cannot pass the table's edge. Then `clipped` is "below" or "above",
    according to where the true p-value lies.
    """

    name: str
    statistic: float
    p_value: float
    null: str
    if_rejected: str
    if_kept: str
    df: Any = None
    lags: int | None = None
    critical: Mapping[str, float] = field(default_factory=dict)
    clipped: str | None = None
    notes: Sequence[str] = ()

    @property
    def rejected(self) -> bool:
        """Whether the null hypothesis is rejected at the 5% level."""
        return self.p_value < SIZE

    @property
    def conclusion(self) -> str:
        if self.rejected:
            return f"Rejected at the 5% level: {self.if_rejected}"
        return f"Not rejected at the 5% level: {self.if_kept}"

    def _shown_p_value(self) -> str:
        if self.clipped:
            return f"{'<' if self.clipped == 'below' else '>'} {self.p_value:g}"
        return "< 1e-15" if self.p_value < 1e-15 else number(self.p_value)

    def summary(self) -> Table:
        cells = {"statistic": self.statistic, "lags": self.lags, "df": self.df, "p-value": self._shown_p_value()}
        cells["5% critical value"] = self.critical.get("5%")
        notes = [f"Null hypothesis: {self.null}", self.conclusion, *self.notes]
        if self.clipped:
            notes.append(f"The table of p-values ends at {self.p_value:g}: the true p-value is {self.clipped} that.")
        return Table(self.name, {key: [value] for key, value in cells.items() if value is not None}, notes)
