"""`stad57 mark` in a browser: the keys, a killed server, two markers, and students' text."""

import os
import re
import signal
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from stad57.classroom.grade.class_marks import class_marks
from tests.browser.axe import violations
from tests.browser.lab import wait_for_address
from tests.classroom.marking.marked_class import doubt, graded
from tests.classroom.school import AR, School

SCRIPT = '<script>window.ran = 1</script><img src="x" onerror="window.ran = 1"><a href="javascript:ran=1">x</a>'
ANSWERS = {
    "ann": r"R multiplies by $\frac{n}{n - p - 1}$. " + SCRIPT,
    "bob": "They are the same.",
    "cy": "They are  the same.\n",
    "di": None,
    "ed": None,
    "flo": "The mean is 62.",
    "gus": "No third lag.",
    "hal": "It is causal.",
}
expect.set_options(timeout=30_000)


class Server:
    """`stad57 mark` on the loopback address, with Jupyter's own files kept under `home`."""

    def __init__(self, school, home):
        self.school, self.home, self.port = school, home, 0

    def start(self):
        self.home.mkdir(exist_ok=True)
        for stale in self.home.glob("*/jpserver-*"):
            stale.unlink()
        folders = {name: str(self.home / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR")}
        command = [sys.executable, "-m", "stad57", "mark", self.school.name, "--no-browser", "--ip=127.0.0.1"]
        with open(self.home / "log.txt", "wb") as log:
            self.process = subprocess.Popen(
                [*command, f"--port={self.port}"],
                cwd=self.school.root,
                env=os.environ | folders,
                stdout=log,
                stderr=log,
            )
        self.url = wait_for_address(self.process, self.home)
        self.port = urlsplit(self.url).port

    @property
    def said(self):
        return (self.home / "log.txt").read_text(encoding="utf-8")

    def open(self, page):
        page.request.get(f"{self.url}api")  # by its reply, the address has been printed
        page.goto(re.search(r"http\S+/mark/\?token=\w+", self.said)[0])
        page.wait_for_selector("#answer .theirs")

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def server(page, tmp_path):
    school = School(tmp_path, AR)
    graded(school, ANSWERS)
    server = Server(school, tmp_path / "jupyter")
    server.start()
    yield server
    server.kill()


def press(page, *keys):
    for key in keys:
        page.wait_for_selector("#answer .theirs")
        page.keyboard.press(key)


def go_to(page, student):
    press(page, "l")
    page.keyboard.type(student)
    page.keyboard.press("Enter")
    expect(page.locator("#who")).to_contain_text(student)
    page.wait_for_selector("#answer .theirs")


def marks(page, server):
    """Each student's score and comment, as `stad57 export` reads them, once the page has saved."""
    expect(page.locator("#saving")).to_have_text("Saved")
    rows = class_marks(server.school.course, server.school.assignment)
    return {row.student: (row.scores["explain"], row.comments.get("explain", "")) for row in rows}


def test_a_class_is_marked_by_keys_alone_with_no_page_load(page, server):
    assert page.request.get(f"{server.url}mark/explain/class").status == 403
    assert "/login" in page.request.get(f"{server.url}mark/explain/").url
    server.open(page)
    assert page.request.post(f"{server.url}mark/explain/start", data={"adding": True}).status == 403  # no XSRF token
    loads = []
    page.on("load", lambda _: loads.append(1))
    keys = {
        "ann": [],
        "bob": ["1", "4"],
        "cy": ["1", "4"],
        "flo": ["z", "Backspace", "r"],
        "gus": ["z"],
        "hal": ["Shift+Digit2"],
    }
    for _ in range(5):  # the blanks need nothing, and the identical pair comes once
        student = page.inner_text("#who").split()[0]
        if student == "ann":
            page.wait_for_selector("#answer .theirs")
            above, below = (part.bounding_box() for part in page.locator(".theirs mfrac > *").all())
            assert above["y"] + above["height"] <= below["y"]
            expect(page.locator(".theirs")).to_contain_text("<script>window.ran")
        press(page, *keys[student], "Enter")
    expect(page.locator("#finished")).to_contain_text("Every answer to this question is marked")
    given = marks(page, server)
    assert {who: score for who, (score, _) in given.items()} == dict(
        ann=4, bob=2.5, cy=2.5, di=0, ed=0, flo=3, gus=0, hal=3.5
    )
    assert given["ann"][1] == "" and "guaranteed causality. (−0.5)" in given["cy"][1]

    page.get_by_role("button", name="Edit item 4").press("Enter")
    page.get_by_label("Marks: negative").fill("-1")
    assert violations(page, "#item") == []
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_have_text("4 marks followed the change.")
    go_to(page, "hal")
    press(page, "c")
    page.keyboard.type("See <img src=x onerror='ran=1'>")
    press(page, "Escape")
    go_to(page, "ann")
    press(page, "c", "s", "ArrowDown", "Enter", "Escape", "m", "9", "Enter")
    expect(page.locator("#said")).to_have_text("A mark must be a number from 0 to 4.")
    press(page, "Backspace", "3", "Escape", "h")
    given = marks(page, server)
    assert given["bob"][0] == 2 and given["ann"] == (3, "See <img src=x onerror='ran=1'>")
    assert not re.search(r"\bann\b", page.inner_text("body"))
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        assert violations(page) == []
    assert loads == [] and page.evaluate("window.ran") is None

    server.process.send_signal(signal.SIGTERM)
    server.process.wait(120)
    assert "No written answer is left" in server.said and server.school.rows()["bob"]["score"] == "18"
    assert "guaranteed causality" in server.school.page("bob") and "Rubric" not in server.school.page("bob")


def test_neither_a_killed_server_nor_a_second_marker_loses_a_mark(page, server):
    server.open(page)
    go_to(page, "flo")
    press(page, "1")
    assert marks(page, server)["flo"][0] == 3
    server.kill()
    press(page, "2")
    expect(page.locator("#trouble")).to_contain_text("This browser is keeping 1 mark")
    assert class_marks(server.school.course, server.school.assignment)[5].scores["explain"] == 3
    server.start()
    assert marks(page, server)["flo"][0] == 2

    other = page.context.browser.new_page()
    server.open(other)
    totals = []
    for share, tab in enumerate((page, other), 1):
        tab.click("#sharing")
        tab.select_option("#share", f"{share}/2")
        tab.fill("#marker", f"Marker {share}")
        tab.keyboard.press("Escape")
        expect(tab.locator("#sharing")).to_have_text(f"Share {share} of 2")
        totals.append(int(tab.inner_text("#count").split()[2]))
        go_to(tab, "gus")
    assert sum(totals) == len(ANSWERS)
    press(other, "3")
    assert marks(other, server)["gus"][0] == 3
    press(page, "z", "ArrowRight")
    expect(page.locator("#conflicts")).to_be_visible()
    page.on("dialog", lambda warning: warning.accept())
    page.reload()
    page.get_by_role("button", name="Settle").click()
    expect(page.locator("#notices")).to_contain_text(re.compile(r"3 / 4; items 3, given by Marker 2\.\s*Yours: 0 / 4"))
    assert marks(other, server)["gus"][0] == 3
    page.get_by_role("button", name="Use mine").click()
    assert marks(page, server)["gus"][0] == 0


def test_a_review_is_cleared_and_its_test_marked_without_the_formgrader(page, server):
    for student in ("di", "ed"):
        doubt(server.school, student, "sample_acvf-test")
    server.open(page)
    assert page.request.post(f"{server.url}mark/review?student=di", form={"seen": ""}).status == 403  # no XSRF token
    page.get_by_role("link", name="To review: 2").click()
    page.get_by_role("link", name="di", exact=True).click()
    expect(page.locator(".notice")).to_have_text("<b>ran out of time")
    assert violations(page) == []
    page.fill("[name=mark-sample_acvf-test]", "0.5")
    page.keyboard.press("Enter")
    expect(page.locator("#who")).to_contain_text("ed")
    page.get_by_role("button", name="keep for review").click()
    expect(page.get_by_role("heading", name="Everyone else")).to_be_visible()
    di, ed = class_marks(server.school.course, server.school.assignment)[3:5]
    assert (di.scores["sample_acvf-test"], di.status, ed.status) == (0.5, "repaired", "review")
