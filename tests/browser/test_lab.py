"""The course in a real JupyterLab: sliders, dragging, the checker's replies and the Validate button."""

import nbformat
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from tests.browser.lab import run_all
from tests.course import read

expect.set_options(timeout=60_000)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=8)
    page.mouse.up()


def point(element, across=0.5, down=0.5):
    box = element.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def test_a_slider_and_the_point_change_the_picture(lab, page):
    lab.open(page, "lectures/00-start-here.ipynb")
    expect(page.locator(".jp-RenderedImage img")).to_have_count(2)  # the stored pictures, before any cell is run
    assert run_all(page) == []
    explorer = page.locator(".stad57-explorer")
    picture, handle = explorer.locator("img"), explorer.locator(".noUi-handle").first
    expect(explorer).to_contain_text("cycle of 8.0 steps")
    explorer.evaluate("e => e.scrollIntoView({block: 'center'})")
    assert explorer.bounding_box()["height"] < page.locator(".jp-WindowedPanel-outer").bounding_box()["height"]
    first = picture.screenshot()
    assert picture.evaluate("e => e.naturalWidth >= 2 * e.clientWidth")

    x, y = point(handle)
    drag(page, (x, y), (x + 200, y))
    expect(explorer.locator(".stad57-equation")).to_contain_text("2.2X")
    expect(explorer).to_contain_text("not causal")
    second = picture.screenshot()

    pad = explorer.locator(".stad57-drag-area")
    drag(page, point(pad), point(pad, (2.3 - 1) / 4.6, (1.3 + 0.5) / 2.6))
    expect(explorer).to_contain_text("cycle of 2.7 steps")
    expect(explorer.locator(".widget-readout").first).to_contain_text("1.0")
    assert len({first, second, picture.screenshot()}) == 3


def test_feedback_has_no_traceback_and_validate_reports_it(lab, served, page):
    notebook = read(served / "exercises/07-ar-estimation/07-ar-estimation.ipynb")
    answer = next(cell for cell in notebook.cells if cell.id == "ar2_from_acf")
    answer.source = "def ar2_from_acf(rho1, rho2):\n    return rho1, rho2"
    notebook.cells.insert(2, new_code_cell("from stad57 import plot_acf, plot_series\nplot_series(rec)\nplot_acf(rec)"))
    nbformat.write(notebook, served / "attempt.ipynb")
    lab.open(page, "attempt.ipynb")
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells').catch(() => {})")
    reply = page.locator(".stad57-reply")
    expect(reply).to_contain_text("✗ ar2_from_acf: these are the correlations themselves")
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_be_hidden()
    assert "Traceback" not in reply.inner_text()
    expect(page.locator(".jp-RenderedImage img")).to_have_count(2)
    page.get_by_text("Validate", exact=True).click()
    expect(page.locator(".jp-Dialog")).to_contain_text("these are the correlations themselves")
