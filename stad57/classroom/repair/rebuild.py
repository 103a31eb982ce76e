"""Rebuild a submission: the instructor's cells as they should be, with the student's work in its place among them."""

from collections import defaultdict
from copy import deepcopy
from dataclasses import dataclass, field, replace

from nbformat import NotebookNode, from_dict
from nbgrader import utils

from ...study.cell_names import names_in
from ...study.notebook_file import Cell
from ..course import is_test
from ..sanitise import safe_markdown
from .match_cells import Slot, beside, match

ELSEWHERE = "This cell was left as it was given. The answer may be in another cell."
SENTENCE = 60  # characters: stray text shorter than this is a name or a heading, not an answer


@dataclass
class Notes:
    """What was mended, and what a person should look at if marks were lost. Each remark lists its cells."""

    repairs: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    doubts: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))


def sentences(remarks: dict[str, list[str]]) -> list[str]:
    """Each remark with the cells that it concerns, or with their number if they are many."""
    lists = {text: list(dict.fromkeys(filter(None, cells))) for text, cells in remarks.items()}
    named = {text: ", ".join(cells) if len(cells) <= 3 else f"{len(cells)} cells" for text, cells in lists.items()}
    return [f"{text} ({cells})" if cells else text for text, cells in named.items()]


def rebuild(cells: list[Cell], slots: list[Slot], pictures: dict[str, str]) -> tuple[list[NotebookNode], Notes]:
    """A notebook with exactly one copy of each of the assignment's cells, and all that the student added."""
    notes = Notes()
    found = match(cells, slots)
    _note_missing(cells, slots, found, notes)
    cells, found = _settle_copies(cells, slots, found, notes)
    answers = {index: _answer(index, slots, cells, found, notes) for index, slot in enumerate(slots) if slot.is_answer}
    _allow_for_stray_text(answers, slots, cells, found, notes)
    answers |= {index: cells[k] for k, index in enumerate(found) if index is not None and not slots[index].tag}
    tested = any(is_test(slot.master) for slot in slots)
    added: dict[int, list[Cell]] = defaultdict(list)
    last = -1
    for cell, index in zip(cells, found, strict=True):
        last = last if index is None else index
        if index is None and cell.source.strip():
            added[last].append(cell)
    rebuilt = [_new(cell, pictures) for cell in added[-1]]
    for index, slot in enumerate(slots):
        own = deepcopy(slot.master)
        if slot.tag or index in found or tested:  # a test may need an ordinary cell that was deleted
            rebuilt.append(own)
        if answer := answers.get(index):
            own.source = _new(replace(answer, kind=slot.kind), pictures).source
        rebuilt += [_new(cell, pictures) for cell in added[index]]
    for number, node in enumerate(rebuilt):
        node.setdefault("id", f"added-{number}")
    return rebuilt, notes


def _note_missing(cells: list[Cell], slots: list[Slot], found: list[int | None], notes: Notes) -> None:
    for cell, index in zip(cells, found, strict=True):
        if index is not None and slots[index].tag not in ("", cell.tag):
            notes.repairs["lost cell metadata restored"].append(slots[index].tag)
    missing = [slot.tag for index, slot in enumerate(slots) if slot.tag and index not in found]
    if missing:
        notes.repairs["missing cells restored"] += missing
    if len(missing) > len(slots) / 2:
        notes.doubts["most of the assignment is missing from the notebook"] = []


def _settle_copies(
    cells: list[Cell], slots: list[Slot], found: list[int | None], notes: Notes
) -> tuple[list[Cell], list[int | None]]:
    """Leave each slot one cell. What a student wrote in a further copy, or in a given cell, becomes an added cell."""
    settled: list[tuple[Cell, int | None]] = []
    for position, (cell, index) in enumerate(zip(cells, found, strict=True)):
        if index is None or not slots[index].tag:  # an ordinary cell is the student's to change
            settled.append((cell, index))
            continue
        slot, copies = slots[index], [k for k, other in enumerate(found) if other == index]
        chosen = max(copies, key=lambda k: (not slot.is_blank(cells[k]), slot.is_defined_by(cells[k]), k))
        if len(copies) > 1:
            notes.repairs["repeated cells merged"].append(slot.tag)
        if not slot.is_answer:
            own = [(replace(cell, source=text), None) for text in [_written_into(slot, cell, notes)] if text]
            given = [(cell, index)] if position == copies[0] else []
            settled += own + given if utils.is_grade(slot.master) else given + own
        elif position == chosen:
            settled.append((cell, index))
        elif not slot.is_blank(cell) and cell.source != cells[chosen].source:
            settled.append((replace(cell, tag=slot.tag), None))
    return [cell for cell, _ in settled], [index for _, index in settled]


def _written_into(slot: Slot, cell: Cell, notes: Notes) -> str:
    """What is worth keeping of a student's changes to one of the instructor's cells."""
    if slot.is_as_given(cell):
        return ""
    if cell.untouched:
        notes.repairs["cells of an earlier release brought up to date"].append(slot.tag)
        return ""
    notes.repairs["edited cells restored"].append(slot.tag)
    given = {line for wording in slot.wordings for line in wording.splitlines()}
    new = "\n".join(line for line in cell.source.splitlines() if line not in given)
    if cell.kind == "code":
        return cell.source if names_in(cell.source).bound and new.strip() else ""
    return new.strip()


def _answer(index: int, slots: list[Slot], cells: list[Cell], found: list[int | None], notes: Notes) -> Cell | None:
    """What goes in an answer's slot, or None to leave it as given. Text that it takes in is emptied from `cells`."""
    slot = slots[index]
    own = cells[found.index(index)] if index in found else Cell(slot.kind, "")
    answered = not slot.is_blank(own)
    if answered and own.kind != slot.kind:
        notes.repairs["cell type restored"].append(slot.tag)
    near = [k for k in beside(index, found) if cells[k].source.strip()]
    if slot.kind == "markdown":
        taken = [k for k, cell in enumerate(cells) if found[k] is None and cell.tag == slot.tag]
        if not answered or own.tag != slot.tag:
            taken += [k for k in near if cells[k].kind == "markdown" or _is_prose(cells[k].source)]
        parts = [cells[k] for k in sorted({*taken, *([found.index(index)] if answered else [])})]
        for k in taken:
            cells[k] = Cell("markdown", "")
            notes.repairs["written answer gathered from other cells"].append(slot.tag)
        pictures = {name: url for part in parts for name, url in part.pictures.items()}
        return Cell("markdown", "\n\n".join(map(_as_text, parts)), pictures=pictures) if parts else None
    if answered:
        if any(slot.is_defined_by(cell) for cell, other in zip(cells, found, strict=True) if other is None):
            notes.doubts["an answer is defined more than once"].append(slot.tag)
        return own
    others = [cell for cell, other in zip(cells, found, strict=True) if other != index and not cell.untouched]
    if any(map(slot.is_defined_by, others)) or (utils.is_grade(slot.master) and near):
        notes.repairs["answer found in another cell"].append(slot.tag)
        return Cell("code", f"# {ELSEWHERE}")  # the stub would otherwise replace the student's function
    if any(f"def {name}(" in cell.source for name in slot.defines for cell in others if cell.kind == "markdown"):
        notes.doubts["an answer seems to be in a text cell, where it cannot run"].append(slot.tag)
    return None


def _allow_for_stray_text(
    answers: dict[int, Cell | None], slots: list[Slot], cells: list[Cell], found: list[int | None], notes: Notes
) -> None:
    """nbgrader gives an untouched written answer 0. Leave it for a person if the answer could be somewhere else."""
    stray = [cell for cell, index in zip(cells, found, strict=True) if index is None and len(cell.source) >= SENTENCE]
    kinds = {"markdown" if cell.kind == "markdown" or _is_prose(cell.source) else "code" for cell in stray}
    for index, answer in answers.items():
        slot = slots[index]
        if answer is None and utils.is_grade(slot.master) and slot.kind in kinds:
            answers[index] = Cell(slot.kind, f"# {ELSEWHERE}" if slot.kind == "code" else f"*{ELSEWHERE}*")
            notes.doubts["an answer is blank, but may have been written elsewhere"].append(slot.tag)


def _is_prose(code: str) -> bool:
    """Whether a code cell holds only comments, a string, or words that are not Python."""
    names = names_in(code)
    return not (names.bound or names.read) and len(code.split()) >= 5


def _as_text(cell: Cell) -> str:
    return cell.source if cell.kind == "markdown" else "\n".join(line.lstrip("# ") for line in cell.source.split("\n"))


def _new(cell: Cell, pictures: dict[str, str]) -> NotebookNode:
    fields: dict[str, object]
    if cell.kind == "code":
        fields = {"source": cell.source, "outputs": [], "execution_count": None}
    else:
        fields = {"source": safe_markdown(cell.source, pictures | cell.pictures)}
    return from_dict({"cell_type": cell.kind, "metadata": {}, **fields})
