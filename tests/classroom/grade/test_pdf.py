"""The manual's route for work that is only a PDF, on a problem set, which has no written answer to raise a doubt."""

from stad57.classroom.marking.review import Review
from stad57.core.files import write
from tests.classroom.school import School, zipped

SET = "07p-ar-estimation"


def test_a_pdf_waits_for_review_and_keeps_the_marks_typed_for_it(tmp_path):
    school = School(tmp_path, SET)
    download = zipped(tmp_path / "all.zip", {"doejo_41_907_work.pdf": b"%PDF-1.7"})
    assert "unreadable" in school.run("grade", SET, download, "--jobs", 1)
    write(school.course.file("submitted", school.assignment, "doejo_41"), school.assignment.released)
    row = school.grade()["doejo_41"]
    assert (row["score"], row["status"]) == ("0", "review") and "may be in work.pdf" in row["note"]

    review = Review(school.course, school.assignment)
    assert school.page("doejo_41").count("<td>not attempted</td>") == len(review.tests)
    review.save("doejo_41", review.read("doejo_41")[1], dict.fromkeys(review.tests, "1"), flagged=False)
    school.run("grade", SET, download, "--jobs", 1)
    assert school.rows()["doejo_41"]["score"] == str(len(review.tests)) and not review.waiting()
    assert school.page("doejo_41").count("<td>marked by hand</td>") == len(review.tests)
