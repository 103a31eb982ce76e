"""Change an assignment's dates, and say how they stand."""

from collections.abc import Sequence
from contextlib import suppress

from nbgrader import api

from ..grade.class_marks import Row
from ..grade.gradebook import open_gradebook
from .dates import Allowance, Dates
from .lateness import in_words


def set_for_class(dates: Dates, typed: str) -> None:
    with open_gradebook(dates.course) as book:
        dates.set_due(book, typed)


def set_for_students(dates: Dates, students: Sequence[str], allowance: Allowance) -> None:
    """Grant an extension or an excusal. An empty allowance takes back both, and any time that was stated."""
    with open_gradebook(dates.course) as book:
        due = dates.due(book)
        if allowance.due and due is None:
            raise ValueError(f"{dates.assignment} has no due date to extend. Set the class's first, without --student.")
        if due and allowance.due and dates.policy.to_utc(allowance.due, fold=1) <= due:
            raise ValueError(f"That is no extension: the class has until {dates.policy.show(due)}.")
        for who in students:
            if allowance == Allowance() and who in dates.allowances:
                del dates.allowances[who]
            else:
                dates.allow(who, allowance)
            for student in dates.folders(dates.person(who)):
                if was_stated := allowance == Allowance() and dates.time_file(student).exists():
                    dates.time_file(student).unlink()
                with suppress(api.MissingEntry):  # reading the marks puts back whatever still holds
                    submission = book.find_submission(dates.assignment, student)
                    submission.extension = None
                    if was_stated:
                        folder = dates.course.folder("submitted", dates.assignment, student)
                        submission.timestamp = dates.course.layout.get_existing_timestamp(str(folder))
        dates.save()
        book.db.commit()


def standing(dates: Dates, rows: Sequence[Row]) -> list[str]:
    """The due date, the policy, and everything that was assumed, in sentences."""
    with open_gradebook(dates.course) as book:
        due = dates.due(book)
    lines = [f"Due {dates.policy.show(due)}. {in_words(dates.policy)}"] if due else []
    if late := [row for row in rows if row.late and due]:
        lines.append(f"{len(late)} late, of whom {sum(row.penalty > 0 for row in late)} lost marks.")
    if untimed := [row for row in rows if row.timing.untimed]:
        flagged = sum(row.late for row in untimed)
        lines.append(
            f"{len(untimed)} came with no time of handing in, and lose nothing here. "
            + f"The LMS marks {flagged} of them late, and may take marks off itself. " * bool(flagged)
            + "If you want them charged here, give the times: see stad57 due --help."
        )
    if unmatched := dates.unmatched:
        lines.append(f"Extended or excused, but matching no one student so far: {'; '.join(unmatched)}.")
    return lines


def exceptions(dates: Dates, rows: Sequence[Row], only: Sequence[str] = ()) -> list[str]:
    """A line for each student who is treated differently, or was late. `only` narrows it to some students."""
    show, to_utc, lines = dates.policy.show, dates.policy.to_utc, []
    meant = {person for who in only if (person := dates.person_if_clear(who))}
    for who, allowance in dates.allowances.items():
        person = dates.person_if_clear(who)
        name = f" ({person.name})" if person and person.name != who else ""
        if not only or who in only or person in meant:
            lines.append(f"{who}{name}: {'excused' if allowance.excused else f'due {show(to_utc(allowance.due, 1))}'}")
    folders = {*only, *(folder for person in meant for folder in dates.folders(person))}
    shown = [row for row in rows if (row.student in folders and row.lateness if only else row.late)]
    return lines + [f"{row.student}: {'; '.join(row.lateness)}" for row in shown]
