"""A student goes from a blank 07p to full marks in JupyterLab, making and mending slips on the way."""

from playwright.sync_api import expect

from stad57.checks.exercises.exercise import all_exercises
from tests.browser.lab import command

ME = "1007654321"
SELECT = """([id, source]) => {
    const notebook = jupyterapp.shell.currentWidget.content;
    notebook.activeCellIndex = notebook.widgets.findIndex(cell => cell.model.id === id);
    if (source) notebook.activeCell.model.sharedModel.setSource(source);
}"""
START = "gamma(0) = Cov(phi1 X[t-1] + phi2 X[t-2] + W[t], X[t])\n= phi1 gamma(1) + phi2 gamma(2)"
END = " + sigma^2\nsigma^2 = gamma(0) - phi1 gamma(1) - phi2 gamma(2)"


def test_slips_are_shown_once_as_text_and_mended(lab, page):
    lab.open(page, "exercises/07p-ar-estimation/07p-ar-estimation.ipynb")

    def run(cell_id, source=""):
        page.evaluate(SELECT, [cell_id, source])
        command(page, "notebook:run-cell")
        return page.locator(".jp-Cell.jp-mod-active .jp-OutputArea")

    def answer(name, typed):
        run(name, f"{name} = {typed}")
        return run(f"{name}-test")

    run("setup")
    expect(run("yule_walker_by_hand-question")).to_contain_text("student_id")
    run("student_id", f'student_id = "{ME}"')

    reply = answer("yule_walker_variance", '"sigma^2 = gamma(0)"')
    expect(reply.locator(".stad57-reply")).to_have_count(1)
    expect(reply.locator("[data-mime-type$='stderr']")).to_be_hidden()
    reply = answer("yule_walker_variance", f'r"""{START}"""')
    expect(reply).to_contain_text("1 of 3 marks so far")
    expect(reply).to_contain_text("Line 2 does not follow. It has lost σ²")
    expect(reply.locator("math").first).to_be_visible()
    expect(answer("yule_walker_variance", f'r"""{START}{END}"""')).to_contain_text("A worked solution")

    for name in ("yule_walker_equations", "yule_walker_solved"):
        expect(answer(name, repr(all_exercises()[name].task("").key))).to_contain_text(f"✓ {name}")

    for name in ("yule_walker_is_causal", "yule_walker_by_hand", "likelihood_by_hand", "read_ar_ols"):
        expect(run(f"{name}-question").locator("math").first).to_be_visible()
        key = all_exercises()[name].task(ME).key
        typed = key if isinstance(key, str) else {k: v if isinstance(v, str) else f"{v:.3f}" for k, v in key.items()}
        expect(answer(name, repr(typed))).to_contain_text(f"✓ {name}")

    order = all_exercises()["ar_analysis"].task(ME).key.order
    expect(answer("ar_analysis", 'fit_ar(my_series("ar_analysis"), 0)')).to_contain_text("residuals are not white")
    expect(answer("ar_analysis", f'fit_ar(my_series("ar_analysis"), {order})')).to_contain_text("✓ ar_analysis")
