"""Mark one submission: choose its notebook, repair it, run it, and score it. This is the job that runs in parallel."""

import base64
import io
import mimetypes
import re
from contextlib import suppress
from dataclasses import astuple, dataclass, field

from nbformat import NotebookNode, from_dict
from nbgrader import utils

from ...study.notebook_file import Cell, Unreadable, read_cells
from ...study.runner.pool import Setup, pool
from ..course import Assignment, is_test, tag_of
from ..execute.run_notebook import Run, execute, score, show_as_saved
from ..intake.archives import LARGEST_FILE, zip_members
from ..intake.downloads import of_assignment
from ..repair.match_cells import Slot, belongs, slots_of
from ..repair.rebuild import Notes, rebuild, sentences
from ..sanitise import error_output, errors_in
from .records import Receipt, Result

STAMPS = ("timestamp.txt", "submission_secret.txt")  # added by nbgrader's exchange
LARGE = 5_000_000  # bytes
NOT_HERE = {"ModuleNotFoundError": "a package", "FileNotFoundError": "a file", "URLError": "the network"}
NO_MODULE = re.compile(r"No module named '([\w.]{1,60})'")
DOCUMENTS = (".pdf", ".doc", ".docx", ".odt", ".rtf", ".md", ".txt", ".png", ".jpg", ".jpeg", ".heic")


@dataclass(frozen=True)
class Marked:
    """A submission's result, its executed notebook, and each marked cell's score: None where a person must decide."""

    result: Result
    notebook: NotebookNode | None = None
    scores: dict[str, float | None] = field(default_factory=dict)


def mark(assignment: Assignment, files: dict[str, bytes], receipt: Receipt, setup: Setup) -> Marked:
    slots, unzipped = slots_of(assignment), _unzipped(files, assignment)
    files = unzipped or files
    try:
        submitted, repairs, doubts = _choose(files, receipt, slots, f"{assignment.notebook}.ipynb")
    except Unreadable as cause:
        return Marked(Result(unreadable=str(cause)))
    cells, notes = rebuild(submitted, slots, _pictures(files))
    if assignment.has_tests:
        beside = {name: data for name, data in files.items() if not name.endswith(".ipynb")} | assignment.support
        run = execute(cells, assignment, beside, pool(setup))
    else:
        run, code = show_as_saved(cells, submitted), [cell for cell in cells if cell.cell_type == "code"]
        if code and not any(cell.outputs for cell in code):
            notes.doubts["the notebook was saved without its outputs"] = []
    scores = _scores(cells, run, notes)
    _note_accidents(cells, run, notes)
    # A doubt about the code is no reason for review when the code has earned every mark.
    tests = [cell.metadata.nbgrader for cell in cells if is_test(cell)]
    perfect = bool(tests) and all(scores[test.grade_id] == test.points for test in tests)
    repairs += ["taken out of a zip"] * bool(unzipped) + sentences(notes.repairs)
    (repairs if perfect else doubts).extend(sentences(notes.doubts))
    doubts += _allow_for_documents(cells, scores, files.keys() - assignment.support.keys() - set(STAMPS))
    lacked = {name for cell in cells for error in errors_in(cell) for name in NO_MODULE.findall(error.evalue)}
    mistakes = {_name(cells, index): mistake for index, mistake in run.mistakes.items()}
    notebook = from_dict({"nbformat": 4, "nbformat_minor": 5, "metadata": assignment.master.metadata, "cells": cells})
    stopped_at = list(astuple(setup.limits)) if run.stopped else []
    return Marked(
        Result("", "", repairs, doubts, mistakes, run.isolated, stopped_at, sorted(lacked), identifier=run.identifier),
        notebook,
        scores,
    )


def _choose(
    files: dict[str, bytes], receipt: Receipt, slots: list[Slot], proper: str
) -> tuple[list[Cell], list[str], list[str]]:
    """The cells of the notebook to mark, with the repairs made and the doubts raised in finding it."""
    names = [name for name in files if name.lower().endswith(".ipynb")] or sorted(files.keys() - set(STAMPS))
    readable, causes = {}, list(receipt.refused)
    for name in names:
        try:
            cells, repairs = read_cells(files[name])
            if not belongs(cells, slots):
                title = next((cell.source.split("\n")[0].strip("# ") for cell in cells if cell.source.strip()), "")
                raise Unreadable(f"is another assignment, or not an assignment: it begins '{title[:60]}'")
            readable[name] = cells, repairs
        except Unreadable as cause:
            causes.append(f"{'the file' if len(names) == 1 and name == proper else name} {cause}")
    if not readable:
        raise Unreadable("; ".join(causes[:3]) or "no file was handed in")
    given = {slot.blank.source.strip() for slot in slots}
    work = {name: {c.source.strip() for c in cells if c.is_written} - given for name, (cells, _) in readable.items()}

    def rank(name: str) -> tuple[int, bool, int, bool]:
        copy = re.search(r"(?:\((\d{1,3})\)|-(\d))\.ipynb$", name)
        return receipt.order.get(name, 0), bool(work[name]), int(copy[1] or copy[2]) if copy else 0, name == proper

    best = max(readable, key=rank)
    cells, repairs = readable[best]
    if len(files[best]) > LARGE:
        repairs.append(f"the file is {len(files[best]) / 1e6:.0f} MB, so its outputs may be cut")
    if renamed := receipt.renamed if best == proper else best:
        repairs.append(f"handed in as {renamed}")
    rivals = [name for name in readable if work[name] - work[best]]
    doubts = [f"{best} was marked, but {name} holds different work" for name in rivals[:3]]
    doubts += [cause for cause in causes[:3] if cause in receipt.refused or best.lower().endswith(".ipynb")]
    if receipt.digest in receipt.earlier:
        doubts.append("this is an earlier version again, and it has replaced a later one")
    return cells, repairs, doubts


def _unzipped(files: dict[str, bytes], assignment: Assignment) -> dict[str, bytes]:
    """The contents of a zip, if the student handed one in with no notebook beside it.

    Files leave their folders, unless one nearer the top has the same name.
    """
    archives = [name for name in files if name.lower().endswith(".zip")]
    if archives and not any(name.lower().endswith(".ipynb") for name in files):
        with suppress(ValueError):  # it is then reported as a zip that is not a notebook
            members = zip_members(io.BytesIO(files[archives[-1]]), archives[-1], LARGEST_FILE)
            inside = {"/".join(member.parts): member for member in members if not member.escapes}
            names, found = of_assignment(inside, assignment), dict[str, bytes]()
            for path in sorted(names, key=lambda path: names[path].count("/")):
                name = inside[path].parts[-1]
                found[path if name in found else name] = inside[path].read()
            return found
    return {}


def _pictures(files: dict[str, bytes]) -> dict[str, str]:
    kinds = {name: mimetypes.guess_type(name)[0] or "" for name in files}
    pictures = [name for name in files if kinds[name].startswith("image/")]
    return {name: f"data:{kinds[name]};base64,{base64.b64encode(files[name]).decode()}" for name in pictures}


def _scores(cells: list[NotebookNode], run: Run, notes: Notes) -> dict[str, float | None]:
    scores = {}
    for index, cell in enumerate(cells):
        if utils.is_grade(cell) or utils.is_task(cell):
            scores[name := _name(cells, index)] = score(cell) if utils.is_grade(cell) else None
            unreached = is_test(cell) and cell.source.strip() and index not in run.reached
            if unreached or (index in run.patched and scores[name]):
                why = "the notebook had used up its time" if unreached else "a library was changed while it ran"
                cell.outputs = [error_output("NotMarked", f"This test is left to a marker, because {why}.")]
                notes.doubts[f"a test is left to be marked by hand, because {why}"].append(name)
                scores[name] = None
    return scores


def _allow_for_documents(cells: list[NotebookNode], scores: dict[str, float | None], files: set[str]) -> list[str]:
    """A person must look at a photograph or a document if a written answer is blank, or no test has earned a mark."""
    if not (documents := sorted(name for name in files if name.lower().endswith(DOCUMENTS) and ".ipynb" not in name)):
        return []
    where, tests = " or ".join(documents[:3]), {scores.get(tag_of(cell)) for cell in cells if is_test(cell)}
    blank = [tag_of(cell) for cell in cells if not is_test(cell) and scores.get(tag_of(cell)) == 0]
    scores.update(dict.fromkeys(blank))
    doubts = [f"no test earned a mark, but the work may be in {where}"] * (tests == {0})
    return doubts + sentences({f"an answer is blank, but may be in {where}": blank} if blank else {})


def _note_accidents(cells: list[NotebookNode], run: Run, notes: Notes) -> None:
    for step, reason in run.stopped.items():
        notes.doubts[f"a cell {reason} and was left out"].append(_name(cells, step.index))
    for index in sorted(run.cut):
        notes.repairs["long output cut"].append(_name(cells, index))
    for index in sorted(run.answered_below):
        notes.repairs["passed only with code that lies below the test"].append(_name(cells, index))
    first_answer = next((index for index, cell in enumerate(cells) if utils.is_solution(cell)), 0)
    for index, cell in enumerate(cells):
        for error in errors_in(cell):
            if index < first_answer and utils.is_locked(cell):
                notes.doubts[f"the set-up failed with {error.ename}"].append(_name(cells, index))
            if "google.colab" in cell.source and error.evalue.startswith("No module named 'google"):
                notes.repairs["lines for Colab skipped"].append(_name(cells, index))
                continue
            for name, needed in NOT_HERE.items():
                if error.ename == name or f"crashed with {name}" in error.evalue:
                    which = "".join(f", {package}," for package in NO_MODULE.findall(error.evalue)[:1])
                    notes.doubts[f"the code needs {needed}{which} that the grader lacks"].append(_name(cells, index))


def _name(cells: list[NotebookNode], index: int) -> str:
    return tag_of(cells[index]) or f"cell {index + 1}"
