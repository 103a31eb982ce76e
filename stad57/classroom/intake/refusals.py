"""Refuse a download that would spoil the class's marks, before any of it is filed."""

import re
from collections.abc import Iterator
from contextlib import suppress

from ...study.notebook_file import read_cells
from ..course import Assignment
from ..repair.match_cells import Slot, belongs, slots_of
from .archives import Member
from .lms_names import Label

Files = list[tuple[Label, Member]]
SAMPLE = 15  # senders whose notebooks are opened to see which assignment this is
COPY = re.compile(r"( ?\(\d+\)|-\d+|[- ]copy ?\d*)(?=\.ipynb$)", re.IGNORECASE)
ADVICE = "Nothing was filed. Give a folder with one STUDENT.ipynb, or one STUDENT/ folder, for each student."


def refuse_another_assignment(senders: dict[str, Files], assignment: Assignment) -> None:
    slots, sample = slots_of(assignment), list(senders.values())[:: max(len(senders) // SAMPLE, 1)]
    verdicts = [any(found) for files in sample if (found := [fits for _, _, fits in _notebooks(files, slots)])]
    if sum(verdicts) < len(verdicts) / 2:
        raise ValueError(
            f"Most of these notebooks are not {assignment.name}, so nothing was filed. "
            "Check the assignment's name, and that this is its download."
        )


def refuse_merging(senders: dict[str, Files], assignment: Assignment) -> None:
    """Refuse names that would make one student of several."""
    counts = {sender: sum(_is_notebook(label) for label, _ in files) for sender, files in senders.items()}
    alone = sum(map(bool, counts.values())) == 1
    for sender, files in senders.items():
        lms = files[0][0].sender.lms
        nameless = sender == assignment.notebook
        if counts[sender] < 2 or lms not in ("", "canvas") or (lms and not alone):
            continue
        found = {data: name for name, data, fits in _notebooks(files, slots_of(assignment)) if fits}
        names = list(found.values())
        originals = [name for name in names if nameless or COPY.sub("", name) not in {*names} - {name}]
        if len(originals) > (1 if alone or nameless else 2):
            raise ValueError(
                f"{len(found)} different notebooks would all be taken as the work of '{sender}', among them "
                f"{' and '.join(originals[:2])}. {ADVICE} If they are one student's, leave only the one to be marked."
            )


def _is_notebook(label: Label) -> bool:
    return label.file.lower().endswith(".ipynb")


def _notebooks(files: Files, slots: list[Slot]) -> Iterator[tuple[str, int, bool]]:
    """Each notebook that can be read: its name, a hash of it, and whether it is this assignment."""
    for label, member in files:
        if _is_notebook(label):
            with suppress(ValueError):
                data = member.read()
                yield label.file, hash(data), belongs(read_cells(data)[0], slots)
