"""The code in the README and the docs runs, and their links lead somewhere."""

import doctest
import re

import matplotlib.pyplot as plt

from stad57.cli import main
from tests.course import ROOT, each

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text(encoding="utf-8"), flags=re.S | re.M)


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


# One page adds a problem to the course, which tests/classroom does in full.
@each([page for page in PAGES if page.stem != "new-problems" and blocks(page, "py(?:thon|con)")])
def test_code_runs(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "page"}
    for code in blocks(path, "python"):
        exec(code, namespace)
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(path, "pycon")), namespace, path.name, None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS).run(session).failed == 0
    plt.close("all")


@each(PAGES)
def test_links_and_commands_exist(path):
    text = path.read_text(encoding="utf-8")
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)[^)]*\)", re.sub(r"`[^`]*`", "", text)):
        assert (page := path.parent / target if target else path).exists(), target
        assert not anchor or anchor in anchors(page), f"{target}#{anchor}"
    for name, rest in re.findall(r"(?:`|^)stad57 (\w+)([^`\n#]*)", text, flags=re.M):
        command = main.get_command(None, name)
        assert command, name
        assert set(re.findall(r"--[\w-]+", rest)) <= {flag for option in command.params for flag in option.opts}
