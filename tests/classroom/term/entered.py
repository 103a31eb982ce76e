"""Fill a scratch course's gradebook directly, with no notebook run."""

from stad57.classroom.grade.class_marks import class_marks, questions
from stad57.classroom.grade.gradebook import open_gradebook, register
from stad57.classroom.grade.one_submission import Marked
from stad57.classroom.grade.records import Receipt, Records, Result
from stad57.classroom.grade.saving import save
from stad57.core.files import write


def enter(school, student, share=1.0, assignment=None, work=None, result=None, **receipt):
    """Each answer gets this share of its marks. None leaves them to be marked."""
    assignment, result = assignment or school.assignment, result or Result()
    write(school.course.file("submitted", assignment, student), "{}")
    Records(school.course, assignment.name).save(student, Receipt(**receipt))
    scores = {q.tag: None if share is None else share * q.points for q in questions(assignment)}
    marked = Marked(result, None if result.unreadable else work or school.work(), scores)
    with open_gradebook(school.course) as book:
        if assignment.name not in {entry.name for entry in book.assignments if entry.notebooks}:
            register(book, assignment)
        save(school.course, book, assignment, student, marked, "entered")


def set_policy(school, text="", zone="America/Toronto"):
    write(school.root / "term.toml", f'format = 1\ntimezone = "{zone}"\n{text}')


def enrol(school, *lines):
    write(school.course.grades / "roster.csv", "\n".join(["id,name,group", *lines]))


def marks(school):
    return {row.student: row.score for row in class_marks(school.course, school.assignment)}
