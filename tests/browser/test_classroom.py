"""The formgrader, a feedback page and the class report, in a browser."""

import pytest

from stad57.classroom.grade.gradebook import open_gradebook
from tests.browser.lab import jupyterlab
from tests.classroom.school import AR, WRONG_ACVF, School, add

SCRIPT = '<script>window.ran = 1</script><img src="x" onerror="window.ran = 1">'
WRITTEN = r"R multiplies $\hat\sigma^2$ by $\frac{n}{n - p - 1}$. " + SCRIPT
OUTPUT = f"from IPython.display import HTML, Javascript\ndisplay(HTML({SCRIPT!r}), Javascript('window.ran = 1'))"


@pytest.fixture
def school(page, tmp_path):
    school = School(tmp_path, AR)
    school.grade({"ann": add(school.work(sample_acvf=WRONG_ACVF, explain=WRITTEN), "setup", OUTPUT), "bob": b"%PDF"})
    return school


def test_a_mark_given_in_the_formgrader_reaches_the_feedback_and_no_script_runs(page, school, tmp_path):
    with open_gradebook(school.course) as book:
        submission = book.find_submission_notebook(AR, AR, "ann").id
    (home := tmp_path / "jupyter").mkdir()
    with jupyterlab(school.root, home) as lab:
        page.request.get(f"{lab.url}lab?token={lab.token}")  # logs in
        page.goto(f"{lab.url}formgrader/submissions/{submission}/")
        page.wait_for_function("document.getElementById('yule_walker-test').placeholder == 2")
        assert page.evaluate("window.ran") is None
        assert page.get_by_text("<script>window.ran").count() >= 1
        for field, value, address in [
            ("#explain", "3", "**/api/grade/*"),
            ("#explain-comment", "Nearly.", "**/api/comment/*"),
        ]:
            with page.expect_response(address) as saved:
                page.fill(field, value)
                page.locator(field).blur()
            assert saved.value.ok
        for answer in ("Submission flagged", "Submission unflagged"):  # the page cannot reach MathJax
            page.keyboard.press("Control+Shift+F")
            page.get_by_text(answer).wait_for(state="attached")
    assert school.grade()["ann"]["score"] == "17"

    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((school.root / "grades" / f"{AR}.html").as_uri())
    assert page.get_by_text("the file is a PDF").count() == 2
    page.get_by_role("link", name="ann", exact=True).click()
    page.get_by_text("17 out of 20").wait_for()
    assert page.get_by_text("Nearly.").is_visible() and page.evaluate("window.ran") is None
    above, below = (part.bounding_box() for part in page.locator(".theirs mfrac > *").all())
    assert above["y"] + above["height"] <= below["y"]  # typeset as a fraction
    assert len(requests) == 2
