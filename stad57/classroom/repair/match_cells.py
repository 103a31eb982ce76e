"""Work out which cell of the assignment each submitted cell is, with or without its metadata."""

from dataclasses import dataclass
from difflib import SequenceMatcher

from nbformat import NotebookNode
from nbgrader import utils

from ...study.cell_names import names_in
from ...study.notebook_file import Cell
from ..colab import standalone
from ..course import Assignment, tag_of


@dataclass(frozen=True)
class Slot:
    """A cell of the assignment: with its hidden tests, as students got it, and the names an answer in it defines.

    `wordings` are the texts that it was given with: in the exercise, and in the copy for Colab.
    """

    master: NotebookNode
    blank: NotebookNode
    defines: frozenset[str]
    wordings: tuple[str, ...]

    @property
    def tag(self) -> str:
        return tag_of(self.master)

    @property
    def kind(self) -> str:
        return "code" if self.master.cell_type == "code" else "markdown"

    @property
    def is_answer(self) -> bool:
        return utils.is_solution(self.master)

    def is_as_given(self, cell: Cell) -> bool:
        return cell.source.split() in map(str.split, self.wordings)

    def is_blank(self, cell: Cell) -> bool:
        return cell.untouched or not cell.source.strip() or self.is_as_given(cell)

    def is_defined_by(self, cell: Cell) -> bool:
        return cell.kind == "code" and not self.defines.isdisjoint(names_in(cell.source).assigned)


def slots_of(assignment: Assignment) -> list[Slot]:
    tests = [cell for cell in assignment.master.cells if cell.cell_type == "code" and utils.is_locked(cell)]
    tested = frozenset().union(*(names_in(cell.source).read for cell in tests))
    slots = []
    for master, blank in zip(assignment.master.cells, assignment.blank.cells, strict=True):
        solution = assignment.answers.get(tag_of(master))
        wordings = blank.source, standalone(blank, assignment.support)
        slots.append(Slot(master, blank, solution.assigned & tested if solution else frozenset(), wordings))
    return slots


def belongs(cells: list[Cell], slots: list[Slot]) -> bool:
    """Whether this is the assignment at all. All assignments share a few IDs, such as that of the title."""
    functions = [slot for slot in slots if slot.defines]
    defined = sum(any(map(slot.is_defined_by, cells)) for slot in functions)
    known, tags = {slot.tag for slot in slots}, {cell.tag for cell in cells if cell.tag}
    if tags:
        return len(tags & known) >= len(tags - known) or defined > len(functions) / 2
    texts = {tuple(cell.source.split()) for cell in cells} - {()}
    given = sum(any(tuple(text.split()) in texts for text in slot.wordings) for slot in slots if not slot.is_answer)
    return defined > 0 or given >= len(slots) / 6 or len(texts) <= 3 or not functions


def match(cells: list[Cell], slots: list[Slot]) -> list[int | None]:
    """For each cell, the position of its slot, or None if the student added it. The surest evidence goes first."""
    by_tag = {slot.tag: index for index, slot in enumerate(slots) if slot.tag}
    found = [by_tag.get(cell.tag) for cell in cells]
    for fits in (_same_label, _same_text, _defines, _similar):
        for index, slot in enumerate(slots):
            if index not in found:
                free = [k for k, cell in enumerate(cells) if found[k] is None and fits(slot, cell)]
                if free:
                    found[free[-1] if fits is _defines else free[0]] = index
    for index, slot in enumerate(slots):
        if slot.is_answer and index not in found:
            near = [k for k in beside(index, found) if cells[k].kind == slot.kind and cells[k].source.strip()]
            if near:
                found[near[0]] = index
    return found


def beside(index: int, found: list[int | None]) -> list[int]:
    """The added cells that lie where slot `index` belongs: after the slot before it, and before any later one."""
    before = max((slot for slot in found if slot is not None and slot < index), default=-1)
    near, last = [], -1
    for position, slot in enumerate(found):
        last = last if slot is None else slot
        if slot is None and last in (before, index) and (last == index or index - before <= 2):
            near.append(position)
    return near


def _same_label(slot: Slot, cell: Cell) -> bool:
    """Some editors number cells afresh, so a label that is only a number proves nothing."""
    fits = bool(slot.tag) or cell.kind == slot.kind
    return fits and cell.label == slot.blank.get("id") and not cell.label.isdigit()


def _same_text(slot: Slot, cell: Cell) -> bool:
    return not slot.is_answer and slot.is_as_given(cell)


def _defines(slot: Slot, cell: Cell) -> bool:
    return slot.is_defined_by(cell)


def _similar(slot: Slot, cell: Cell) -> bool:
    """Whether the cell still holds most of the words of one of the instructor's."""
    words = slot.blank.source.split()
    if slot.is_answer or cell.kind != slot.kind or len(words) < 4:
        return False
    blocks = SequenceMatcher(None, words, cell.source.split()[:2000], autojunk=False).get_matching_blocks()
    return sum(block.size for block in blocks) >= 0.8 * len(words)
