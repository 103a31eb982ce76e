"""A student makes a slip in the derivation pad, mends it, and copies the text."""

import nbformat
from playwright.sync_api import expect

from tests.browser.lab import run_all

CALL = """from stad57 import derivation_pad
derivation_pad("gamma(1) = Cov(X[t], X[t-1])", "ARMA(1,1)", "gamma(1) in terms of phi, theta, sigma, gamma(0)")"""


def test_a_slip_is_named_as_it_is_typed(lab, served, page):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(
        nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(CALL)], metadata=kernel), served / "pad.ipynb"
    )
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    lab.open(page, "pad.ipynb")
    assert not run_all(page)
    pad = page.locator(".stad57-pad")
    box = pad.get_by_label("Your derivation")
    box.press("Control+End")
    box.press_sequentially("\n= Cov(phi X[t-1] + W[t] + theta W[t-1], X[t-1])\n= phi gamma(0)")
    pad.get_by_text("Line 3 does not follow. It has lost θσ²").wait_for()
    expect(pad.locator("math")).to_have_count(3)

    box.press_sequentially(" + theta sigma^2")
    pad.get_by_text("Every step holds. Goal reached").wait_for()
    pad.get_by_role("button", name="Copy").click()
    pad.get_by_text("Copied.").wait_for()
    assert page.evaluate("navigator.clipboard.readText()").splitlines()[2] == "= phi gamma(0) + theta sigma^2"
