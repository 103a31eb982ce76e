"""Frames drawn ahead are shown without the kernel, and the picture never falls back to an older setting."""

import nbformat
from playwright.sync_api import expect

from tests.browser.lab import run_all

HELD = """import os, time
from stad57.explore.board import Board
from stad57.explore.controls import slider
from stad57.explore.engine import Caption, Explorer

board = Board("A")
ax = board.panel("A", "Held", "x", "y", (0, 1), (0, 1))

def draw(a):
    ax.plot([0, 1], [0, a])
    open(f"ahead-{a}", "w").close()
    return Caption(str(a), "Drawn.")

def hold(change):
    while not os.path.exists("ahead-released"):
        time.sleep(0.02)

control = slider("a", 0.0, 0, 1, 0.1)
control.observe(hold, "value")
shown = Explorer(board, draw, a=control)
shown.draw_ahead()
import stad57.explore.ahead; stad57.explore.ahead.SLOW = 60
shown"""
WATCH = """words => { window.seen = [];
    new MutationObserver(() => seen.push(words.textContent)).observe(words, {childList: true}) }"""


def test_near_steps_need_no_kernel_and_its_late_answers_do_not_turn_the_picture_back(lab, served, page):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(HELD)], metadata=kernel)
    nbformat.write(notebook, served / "ahead.ipynb")
    lab.open(page, "ahead.ipynb")
    assert run_all(page) == []
    explorer = page.locator(".stad57-explorer")
    equation, mark, picture = map(explorer.locator, [".stad57-equation", ".stad57-busy", "img"])
    handle = explorer.get_by_role("slider")
    expect(equation).to_have_text("0.0", timeout=60_000)
    equation.evaluate(WATCH)

    handle.hover()
    while not (served / "ahead-0.4").exists():
        page.wait_for_timeout(50)
    pictures = {picture.get_attribute("src")}
    for value in ("0.1", "0.2", "0.3", "0.4"):
        handle.press("ArrowRight")
        expect(equation).to_have_text(value, timeout=60_000)
        pictures.add(picture.get_attribute("src"))
    assert len(pictures) == 5 and picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 1000
    expect(mark).to_be_hidden()

    handle.press("ArrowRight")
    expect(mark).to_be_visible()
    (served / "ahead-released").touch()
    expect(explorer.get_by_role("status")).to_have_text("0.5. Drawn.", timeout=60_000)
    expect(mark).to_be_hidden()
    assert page.evaluate("seen") == ["0.1", "0.2", "0.3", "0.4", "0.5"]
