"""Marks in the gradebook: beside the formgrader's, another marker's, a changed rubric and a resubmission."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import replace

import pytest
from nbformat.v4 import new_code_cell, new_output
from sqlalchemy import text

from stad57.classroom.course import Course
from stad57.classroom.grade.class_marks import class_marks
from stad57.classroom.grade.gradebook import open_gradebook
from stad57.classroom.grade.written_answers import Submissions
from stad57.classroom.marking import store as storage
from stad57.classroom.marking.rubric import Item, Mark
from stad57.classroom.marking.store import Conflict, Store
from tests.classroom.marking.marked_class import graded
from tests.classroom.school import AR, School, add, cell, tagged
from tests.released.test_folders import unpack

SLIP = Mark(True, {"slip": 1})  # a quarter off the 3 marks


class Marker:
    """One server's view of the question `why`."""

    def __init__(self, school, book):
        self.store = Store(book, Submissions(school.course, school.assignment), "why")

    def __getitem__(self, student):
        return next(entry for entry in self.store.read()[1] if entry.student == student)

    def give(self, mark, *entries, start=3):
        self.store.save({entry.id: entry.version for entry in entries}, mark, start, "me")

    def edit(self, **changes):
        old = self.store.read()[0].items[0]
        return self.store.change_item(old, replace(old, **changes) if changes else None)


@pytest.fixture
def school(tmp_path):
    school = School(tmp_path)
    graded(school, {"ann": "An integral.", "bob": "An  integral.\n", "cy": "It is big.", "di": None}, "why")
    return school


@pytest.fixture
def join(school):
    with ExitStack() as stack:
        yield lambda: Marker(school, stack.enter_context(open_gradebook(school.course)))


def marks(school):
    rows = class_marks(school.course, school.assignment)
    return {row.student: (row.scores["why"], row.comments.get("why")) for row in rows}


def test_a_changed_item_changes_all_who_have_it_but_no_mark_from_the_formgrader(school, join):
    me = join()
    me.give(SLIP, me["ann"], me["bob"])
    school.mark_by_hand("bob", "why", 1)
    school.mark_by_hand("cy", "why", 2, "From before.")
    followed, typed = me.edit(marks=-1, comment="Nearly.")
    assert (followed, [entry.student for entry in typed]) == (1, ["bob"])
    now = marks(school)
    assert (now["ann"], now["bob"][0], now["cy"], now["di"]) == (
        (2, "- Nearly. (−1)"),
        1,
        (2, "From before."),
        (0, None),
    )
    assert me["cy"].mark == Mark(True, {}, 2, "From before.")
    me.edit()
    assert marks(school) == now | {"ann": (3, None)}


def test_what_changed_unseen_is_a_conflict_and_nothing_is_written(school, join):
    me, you = join(), join()
    ann, bob, cy = me["ann"], me["bob"], me["cy"]
    you.give(Mark(True), you["bob"])
    school.mark_by_hand("cy", "why", 2)
    before = marks(school)
    for entries in ([ann, bob], [cy]):
        with pytest.raises(Conflict, match="its mark changed"):
            me.give(SLIP, *entries)
    me.give(Mark(True), bob)  # the same mark again, as when a reply was lost
    stale = me.store.read()[0].items[0]
    you.edit()
    with pytest.raises(Conflict, match="rubric changed"):
        me.give(SLIP, ann)
    with pytest.raises(Conflict, match="changed this item"):
        me.store.change_item(stale, None)
    with pytest.raises(ValueError, match="from 0 to 3"):
        me.give(Mark(True, own=30), ann)
    assert marks(school) == before


def test_of_several_servers_that_save_at_once_exactly_one_wins(school, join):
    markers = [join() for _ in range(4)]
    ann = markers[0]["ann"]
    with ThreadPoolExecutor(4) as pool:
        tries = [pool.submit(marker.give, Mark(True, own=k), ann) for k, marker in enumerate(markers)]
    errors = [attempt.exception() for attempt in tries]
    assert sum(isinstance(error, Conflict) for error in errors) == 3 and marks(school)["ann"][0] == errors.index(None)


def test_a_mark_is_not_saved_without_its_ticks(school, join, monkeypatch):
    me, keep = join(), storage._keep
    monkeypatch.setattr(
        storage, "_keep", lambda db, key, content: 1 / 0 if "mark" in content else keep(db, key, content)
    )
    with pytest.raises(ZeroDivisionError):
        me.give(SLIP, me["ann"])
    assert marks(school)["ann"] == (None, None)


def test_a_regrade_keeps_everything_and_a_changed_answer_comes_back(school, join):
    me = join()
    me.give(SLIP, me["ann"], me["bob"])
    school.mark_by_hand("cy", "why", 2)
    seen = me["bob"]
    graded(school, {"ann": "An integral.", "bob": "A sum.", "cy": "It is huge.", "di": "Late."}, "why")
    me.edit(marks=-1)
    assert [me[student].is_waiting for student in ("ann", "bob", "cy", "di")] == [False, True, True, True]
    assert me["ann"].mark == me["bob"].mark == SLIP and me["bob"].made["text"] == "An  integral.\n"
    with pytest.raises(Conflict):
        me.give(SLIP, seen)
    me.give(SLIP, me["bob"])
    assert [row.student for row in class_marks(school.course, school.assignment) if row.recheck] == ["cy"]
    me.give(Mark(), me["bob"])
    assert marks(school)["bob"] == (None, None)


def test_counting_up_is_refused_once_answers_have_been_counted_down(school, join):
    me = join()
    me.store.change_item(None, mine := Item("own-1", -1, "", "Too long."))
    me.give(Mark(True), me["ann"])
    with pytest.raises(Conflict, match="1 answer"):
        me.store.start_from(adding=True)
    me.give(Mark(), me["ann"])
    me.store.start_from(adding=True)
    with pytest.raises(Conflict, match="rubric changed"):
        me.give(Mark(True), me["ann"])
    me.give(Mark(True, {"right": 1, mine.id: 1}), me["ann"], start=0)
    assert marks(school)["ann"][0] == 2


def test_answers_are_alike_only_if_all_that_bears_on_them_is(school, join):
    me = join()
    assert me["ann"].answer.digest == me["bob"].answer.digest != me["cy"].answer.digest and not me["di"].is_waiting
    graded(school, {"ed": "An integral."}, "why", identifiers={"ed": "1001"})
    graded(school, {"flo": "An integral.", "gus": None}, "why", lambda _, notebook: add(notebook, "why", "print(3)"))
    graded(school, {"hal": None}, "why")
    (school.course.folder("submitted", school.name, "hal") / "page.pdf").write_bytes(b"%PDF")
    assert len({me[student].answer.digest for student in ("ann", "di", "ed", "flo", "gus", "hal")}) == 6
    assert all(me[student].is_waiting and me[student].answer.doubtful for student in ("gus", "hal"))


def test_a_projects_answer_comes_with_the_students_own_work_for_that_part(tmp_path):
    def plot(student, notebook):
        figure = new_code_cell("plot()", outputs=[new_output("stream", name="stdout", text=student)])
        notebook.cells.insert(notebook.cells.index(cell(notebook, "look-question")), figure)

    school = School(tmp_path, "project")
    graded(school, {"ann": "It rises.", "bob": "It rises."}, "look", plot)
    submissions = Submissions(school.course, school.assignment)
    own, work = submissions.split(submissions.cells("ann"), "look")
    assert [each.source for each in own] == ["It rises."] and [each.source for each in work] == ["plot()"]
    assert submissions.answer("ann", "look").digest != submissions.answer("bob", "look").digest
    assert len(submissions.questions) == 7 and "Describe the trend" in submissions.questions["look"].asked


def test_a_change_to_a_projects_figure_or_document_alone_is_put_under_review(tmp_path):
    def hand_in(**shown):
        def plot(student, notebook):
            figure = new_code_cell("plot()", outputs=[new_output("stream", name="stdout", text=shown[student])])
            notebook.cells.insert(notebook.cells.index(cell(notebook, "look-question")), figure)

        graded(school, dict.fromkeys(shown, "It rises."), "look", plot)

    school = School(tmp_path, "project")
    hand_in(ann="a", bob="b", cy="c")
    for student in ("ann", "bob", "cy"):
        school.mark_by_hand(student, "look", 1)
        school.mark_by_hand(student, "fit", 0)
    (school.course.folder("submitted", school.name, "cy") / "page.pdf").write_bytes(b"%PDF")
    hand_in(ann="a", bob="another", cy="c")
    assert [sorted(row.recheck) for row in class_marks(school.course, school.assignment)] == [
        [],
        ["look"],
        ["fit", "look"],
    ]


def test_a_mark_from_the_first_release_shows_as_typed(tmp_path):
    unpack("course.zip", tmp_path)
    course = Course(tmp_path)
    with open_gradebook(course) as book:
        entries = Store(book, Submissions(course, course.assignment(AR)), "explain").read()[1]
    [marked] = [entry for entry in entries if entry.mark.marked]
    assert marked.mark == Mark(True, {}, 1.5, "Say which limit you mean.") and not marked.is_waiting


def test_what_cannot_be_marked_is_said(school, join, tmp_path):
    with join().store.engine.begin() as db:
        db.execute(text("INSERT INTO stad57_marking VALUES ('x', 2, '{}')"))
    assert "later release" in school.run("mark", school.name, status=1)
    school.edit_source(lambda notebook: notebook.cells.insert(0, tagged("new", "So.", "markdown", True, 1)))
    assert "Run stad57 grade sums first" in school.run("mark", school.name, status=1)
    assert "Nothing has been graded" in School(tmp_path / "new").run("mark", school.name, status=1)
