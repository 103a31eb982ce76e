"""Flags for review, and marks that a person gives to tests."""

import pytest

from stad57.classroom.grade.class_marks import class_marks
from stad57.classroom.marking.review import Review
from stad57.classroom.marking.store import Conflict
from tests.classroom.marking.marked_class import doubt, graded
from tests.classroom.school import School


def test_a_test_left_to_a_marker_waits_until_it_has_a_mark_and_a_regrade_keeps_it(tmp_path):
    school = School(tmp_path)
    graded(school, {"ann": None, "bob": None})
    doubt(school, "bob", "total-test")
    review = Review(school.course, school.assignment)

    def give(text, seen=None):
        typed = dict.fromkeys(review.tests, "") | {"total-test": text}
        review.save("bob", seen or review.read("bob")[1], typed, flagged=False)
        return class_marks(school.course, school.assignment)[1]

    first = review.read("bob")[1]
    assert give("").unmarked == ["total-test"] and [row.student for row in review.waiting()] == ["bob"]
    for bad in ("3.5", "-1", "nan", "two"):
        with pytest.raises(ValueError, match="from 0 to 3"):
            give(bad)
    assert (give("1.5").score, review.waiting()) == (5.5, [])
    with pytest.raises(Conflict):
        give("0", first)
    doubt(school, "bob", "total-test")
    assert review.read("bob")[0]["total-test"] == (None, 1.5) and review.waiting() == []
