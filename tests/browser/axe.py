"""What axe-core finds wrong with a page, by the rules of WCAG 2.1 at levels A and AA."""

from importlib.resources import files

from playwright.sync_api import Page

RULES = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"], "preload": False}


def violations(page: Page, selector: str | None = None) -> list[str]:
    """One line for each element that breaks a rule, in the whole page or in what the CSS `selector` matches."""
    if page.evaluate("typeof axe") == "undefined":
        page.evaluate((files("axe_playwright_python") / "axe.min.js").read_text(encoding="utf-8"))
    found = page.evaluate(
        "async ([selector, rules]) => (await axe.run(selector ?? document, rules)).violations", [selector, RULES]
    )
    return [
        f"{rule['id']}: {node['html'][:200]} {' '.join(node['failureSummary'].split())}"
        for rule in found
        for node in rule["nodes"]
    ]
