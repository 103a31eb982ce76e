"""A student answers practice questions in JupyterLab, wrongly and rightly, and follows the map of the course."""

import nbformat
from playwright.sync_api import expect

from stad57 import practice
from stad57.questions.history import FILE
from tests.browser.lab import command, run_all

CALL = "from stad57 import practice\npractice(lecture=7, seed=1)"
KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}


def test_a_student_answers_wrongly_and_then_rightly(lab, served, page):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CALL)], metadata=KERNEL)
    nbformat.write(notebook, served / "practice.ipynb")
    twin = practice(lecture=7, seed=1)  # the same seed, so it knows the answers
    lab.open(page, "practice.ipynb")
    assert not run_all(page)
    box = page.locator(".stad57-practice")
    entry, feedback = box.get_by_label("Your answer"), box.locator(".stad57-feedback")

    def shows(text):
        box.get_by_text(text).wait_for()

    def enter(text):
        entry.clear()
        entry.press_sequentially(text)
        entry.press("Enter")

    enter("<b>no idea</b>")
    shows("You typed <b>no idea</b>")
    advice, slip = list(twin.question.slips.items())[-1]
    enter(" ".join(f"{value:.3f}" for value in slip))
    shows("Right first time: 0 of 1")
    expect(feedback).to_contain_text(advice.split("$")[0])
    entry.fill("; ".join(f"{value:.2f}" for value in twin.question.key).replace(".", ",").replace("-", "−"))
    box.get_by_role("button", name="Check").click()
    shows("✓ Right.")
    expect(box.locator(".stad57-solution math").first).to_be_visible()

    box.get_by_label("Topic").select_option("05: Name the model")
    twin.choose("05: Name the model")
    option = box.get_by_label(twin.question.answer, exact=True)
    option.check()
    option.press("Enter")
    shows("Right first time: 1 of 2")
    assert box.locator("img").evaluate("image => image.naturalWidth") > 1000

    box.get_by_role("button", name="Next question").click()
    shows("Question 3")
    expect(feedback).to_be_empty()
    box.get_by_role("button", name="Show solution").click()
    shows("Right first time: 1 of 3")
    shows("Answer:")


def test_a_formula_is_echoed_remembered_and_mapped(lab, served, page):
    cells = [nbformat.v4.new_code_cell(f"import stad57\nstad57.{call}") for call in ("practice(3)", "progress()")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=KERNEL), served / "lectures" / "map.ipynb")
    lab.open(page, "lectures/map.ipynb")
    assert not run_all(page) and not (served / FILE).exists()
    box = page.locator(".stad57-practice")
    box.get_by_label("Topic").select_option("03: A ψ weight, as a formula")
    entry = box.get_by_placeholder("a formula in phi, theta")
    entry.fill("phi / (1 + theta^2)")
    box.locator(".stad57-echo mfrac").wait_for()
    entry.press("Enter")
    box.get_by_text("Right first time: 0 of 1").wait_for()

    command(page, "notebook:run-all-cells")
    box.get_by_text("missed last time").wait_for()
    page.locator(".stad57-progress").get_by_role("link", name="review with practice(lecture=3)").click()
    page.wait_for_function("jupyterapp.shell.currentWidget?.context?.path === 'lectures/03-arma-models.ipynb'")
