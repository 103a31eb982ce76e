"""Everything that a notebook shows, used from the keyboard and checked by axe-core in both of JupyterLab's themes."""

import nbformat
from playwright.sync_api import expect

from tests.browser.axe import violations
from tests.browser.lab import command, run_all

CELLS = [
    "import matplotlib.pyplot as plt\nfrom stad57 import *\nexplore.arma_shapes()",
    "plot_acf(load('rec'))",
    "plt.plot([3, 5, 4], label='mine');",
    "%config InlineBackend.figure_format = 'retina'\nplt.plot([2, 7, 1], label='sharp');",
    "fit_ar(load('rec'), 2)",
    "box = practice(5, seed=1)\nbox.choose('05: Name the model')\nbox",
    "box = practice(7, seed=1)\nbox.check('9 9')\nbox.reveal()\nbox",
    "derivation_pad('gamma(0) = Var(X[t])\\n= sigma^2\\n= sigma^2 + 0\\n= )(', 'MA(1)')",
    """from stad57.checks.reply import say
from stad57.study.course_map import TONES, CourseMap, Entry, Row
from IPython.display import HTML
from pathlib import Path
for mark in "✓✗◐○":
    say(mark + " A reply, with `code`.\\n  and a line of it")
link = "lectures/00-start-here.ipynb"
rows = [Row(Entry("00", link=link), Entry(tone, tone, link)) for tone in TONES] * 2
HTML(CourseMap(Path(), "Progress", rows, Entry("Read it", link=link)).html())""",
    "student_id = '1'\nquestion('read_seasonal_orders')\nhint('read_seasonal_orders')",
    """from stad57.checks.exercises.exercise import all_exercises
from stad57.checks.exercises.marking import task_for
from stad57.checks.exercises.pages import solution_html
say("✓", solution_html(task_for(all_exercises()["airline_by_hand"], globals())))""",
]
COUNT_ANNOUNCEMENTS = """status => {
    window.heard = 0;
    new MutationObserver(() => window.heard++).observe(status, {childList: true});
}"""


def test_keyboard_names_and_contrast(lab, served, page):
    cells = [nbformat.v4.new_code_cell(cell) for cell in CELLS]
    cells.append(nbformat.v4.new_markdown_cell("<details><summary>What happens</summary>It turns.</details>"))
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), served / "access.ipynb")
    page.set_viewport_size({"width": 1280, "height": 5000})  # axe-core judges the contrast only of what is in view
    lab.open(page, "access.ipynb")
    assert run_all(page) == []
    page.get_by_alt_text("outside the band: 0.92 at 1").wait_for()
    page.get_by_alt_text("mine (blue line): at 0 to 2 in steps of 1: 3, 5, 4").wait_for()
    page.get_by_alt_text("sharp (blue line)").wait_for()

    explorer = page.locator(".stad57-explorer")
    slider, status = explorer.get_by_role("slider").first, explorer.get_by_role("status")
    before, words = slider.get_attribute("aria-valuetext"), explorer.locator("img").get_attribute("alt")
    status.evaluate(COUNT_ANNOUNCEMENTS)
    slider.focus()
    for _ in range(10):
        page.keyboard.press("ArrowLeft")
    assert slider.evaluate("e => getComputedStyle(e).outlineStyle") == "solid"
    assert slider.get_attribute("aria-valuetext") == explorer.get_by_role("textbox").first.inner_text() != before
    expect(status).to_contain_text("the ACF and the PACF both tail off", timeout=60_000)
    explorer.get_by_alt_text("spikes").wait_for()
    assert explorer.locator("img").get_attribute("alt") != words and page.evaluate("heard") < 5

    for summary in page.locator(".jp-Cell summary").all():
        for key, is_open in [("Enter", True), ("Space", False), ("Space", True)]:
            summary.press(key)
            assert summary.evaluate("e => e.parentElement.open") == is_open, (summary.inner_text(), key)

    assert violations(page, ".jp-OutputArea-output") == []
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    page.locator("body[data-jp-theme-light=false]").wait_for(state="attached")
    page.locator("#jupyterlab-splash").wait_for(state="detached")
    try:
        assert violations(page, ".jp-OutputArea-output") == []
    finally:
        command(page, "apputils:change-theme", theme="JupyterLab Light")  # the server is shared
        page.locator("body[data-jp-theme-light=true]").wait_for(state="attached")


def test_a_stored_picture_has_its_words_before_any_cell_is_run(lab, page):
    lab.open(page, "lectures/00-start-here.ipynb")
    expect(page.locator(".jp-RenderedImage img[alt*=Across]")).to_have_count(2, timeout=60_000)
