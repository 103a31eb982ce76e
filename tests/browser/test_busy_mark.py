"""An explorer's picture is marked as busy while the kernel works, and only then."""

import nbformat
from playwright.sync_api import expect

from tests.browser.lab import run_all

GATED = """import os, time
from stad57.explore.board import Board
from stad57.explore.controls import choice, slider
from stad57.explore.engine import Caption, Explorer

board = Board("A")
ax = board.panel("A", "Gated", "x", "y", (0, 1), (0, 9))

def draw(a, word):
    while not os.path.exists(f"gate-{a}-{word}"):
        time.sleep(0.02)
    ax.plot([0, 1], [0, a])
    return Caption(f"{a} {word}", "Drawn.")

Explorer(board, draw, a=slider("a", 0, 0, 9, 1), word=choice("word", "one", ["one", "two"]))"""


def test_the_mark_comes_while_the_kernel_cannot_answer_and_goes_with_the_frame(lab, served, page):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(GATED)], metadata=kernel)
    nbformat.write(notebook, served / "busy.ipynb")
    (served / "gate-0-one").touch()
    lab.open(page, "busy.ipynb")
    assert run_all(page) == []
    explorer = page.locator(".stad57-explorer")
    mark, status = explorer.locator(".stad57-busy"), explorer.get_by_role("status")
    expect(explorer).to_contain_text("0 one", timeout=60_000)
    expect(mark).to_be_hidden()

    moves = {
        "one": lambda: explorer.get_by_role("slider").press("ArrowRight"),
        "two": lambda: explorer.locator("select").select_option("two"),
    }
    for word, move in moves.items():
        move()
        expect(mark).to_be_visible()
        expect(status).to_have_text("Working…")
        expect(explorer.locator("img")).to_have_attribute("aria-busy", "true")
        (served / f"gate-1-{word}").touch()
        expect(status).to_have_text(f"1 {word}. Drawn.", timeout=60_000)
        expect(mark).to_be_hidden()
