"""A rubric's items, a marker's ticks, and the score and comment that the two make."""

from dataclasses import dataclass, field

from ..grade.class_marks import number


@dataclass(frozen=True)
class Item:
    """Something to tick. Its `marks` are negative for a deduction. Markers see the `label`, students the `comment`.

    given  Whether it was read from the question's rubric, rather than added by a marker.
    """

    id: str
    marks: float
    label: str
    comment: str
    part: str = ""
    given: bool = False


@dataclass(frozen=True)
class Mark:
    """What a marker decided about an answer.

    marked  False if there is no score yet, though there may be a note.
    ticks   For each ticked item's ID, how much of it applies: 1 or ½.
    own     A score that takes the place of the ticks' total.
    note    A comment that follows those of the items.
    """

    marked: bool = False
    ticks: dict[str, float] = field(default_factory=dict)
    own: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Rubric:
    """Every answer begins with `start` marks. `text` is the prose from which the given items were read."""

    start: float
    items: tuple[Item, ...]
    text: str = ""

    def ticked(self, mark: Mark) -> list[tuple[Item, float]]:
        return [(item, mark.ticks[item.id]) for item in self.items if item.id in mark.ticks]

    def score(self, mark: Mark, most: float) -> float | None:
        if not mark.marked:
            return None
        total = self.start + sum(item.marks * share for item, share in self.ticked(mark))
        return round(min(max(total, 0), most), 4) if mark.own is None else mark.own

    def comment(self, mark: Mark) -> str:
        """What the student reads, in Markdown. Beside a score of the marker's own, the items' marks would mislead."""
        lines = []
        for item, share in self.ticked(mark):
            amount = ("+" if item.marks > 0 else "−") + number(abs(item.marks * share))
            notes = [amount] * bool(item.marks and mark.own is None) + ["in part"] * (share < 1)
            line = f"**Part {item.part}.** " * bool(item.part) + item.comment + f" ({', '.join(notes)})" * bool(notes)
            lines.append("- " + line.strip().replace("\n", "\n  "))
        return "\n\n".join(filter(None, ["\n".join(lines), mark.note]))
