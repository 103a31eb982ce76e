"""A graded class, written straight into the gradebook with no notebook run."""

from copy import deepcopy

from stad57.classroom.grade.class_marks import questions
from stad57.classroom.grade.gradebook import open_gradebook, register
from stad57.classroom.grade.one_submission import Marked
from stad57.classroom.grade.records import Result
from stad57.classroom.grade.saving import save
from stad57.classroom.sanitise import safe_markdown
from tests.classroom.school import cell


def graded(school, answers, tag="explain", edit=None, identifiers=None):
    """Enter each student's written answer, or a blank for None, with every test passed."""
    course, assignment = school.course, school.assignment
    with open_gradebook(course) as book:
        register(book, assignment)
        for student, text in answers.items():
            course.folder("submitted", school.name, student).mkdir(parents=True, exist_ok=True)
            notebook = deepcopy(assignment.master)
            scores = {question.tag: question.points * question.automatic for question in questions(assignment)}
            if text is not None:
                cell(notebook, tag).source, scores[tag] = safe_markdown(text, {}), None
            if edit:
                edit(student, notebook)
            result = Result(identifier=(identifiers or {}).get(student, ""))
            save(course, book, assignment, student, Marked(result, notebook, scores), "")


def doubt(school, student, test):
    """Enter work with no written answer, as grading does when it must leave a test to a marker."""
    scores = {question.tag: question.points * question.automatic for question in questions(school.assignment)}
    marked = Marked(Result(doubts=["<b>ran out of time"]), deepcopy(school.assignment.master), scores | {test: None})
    with open_gradebook(school.course) as book:
        save(school.course, book, school.assignment, student, marked, "")
