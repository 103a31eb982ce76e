"""What every notebook must have, and must not."""

import re
from urllib.parse import unquote

from tests.course import EXERCISES, LABS, LECTURES, ROOT, SOLUTIONS, each, read, text

TAUGHT = [path for path in LECTURES if not path.stem.startswith("00")]


def words(markdown):
    """A count in which each formula is one word."""
    return len(re.findall(r"\S*\w\S*", re.sub(r"\$\$.*?\$\$|\$.*?\$", "x", markdown, flags=re.S)))


@each(TAUGHT)
def test_lecture_is_complete(path):
    prose, cells = text(path, "markdown"), read(path).cells
    assert words(prose) >= 1800
    for part in ("After this lecture", "**Time:**", "## Summary", "## Glossary", f"../exercises/{path.stem}/"):
        assert part in prose
    assert "**Textbook:**" in prose and f"../exercises/{path.stem[:2]}p-" in prose
    assert prose.count("**Your turn.**") >= 2 and len(re.findall(r"\*\*(?:Definition|Result) \d+\.\d+", prose)) >= 5
    assert f"practice(lecture={int(path.stem[:2])})" in text(path, "code")
    explorers = [i for i, cell in enumerate(cells) if cell.cell_type == "code" and "explore." in cell.source]
    assert len(explorers) >= 2
    for i in explorers:
        assert "**Predict.**" in cells[i - 1].source and cells[i + 1].source.startswith("<details>")
        assert "image/png" in cells[i].outputs[0].data


@each(LECTURES)
def test_stored_outputs_are_clean(path):
    notebook, raw = read(path), path.read_text(encoding="utf-8")
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert outputs and len(raw) < 1_000_000 and "widgets" not in notebook.metadata
    assert not [output for output in outputs if output.output_type == "error" or output.get("name") == "stderr"]
    assert not re.search(r"site-packages|ipykernel_\d|widget-view|np\.float64\(| at 0x", raw)


@each(LECTURES)
def test_every_stored_picture_is_put_into_words(path):
    for cell in read(path).cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                alt = output.metadata["image/png"]["alt"]
                assert len(alt) > 100 and not re.search(r"could not be put|\bnan\b|\\|\.0 values", alt), cell.source


@each(LECTURES + SOLUTIONS + EXERCISES)
def test_links_work_and_mathematics_is_whole(path):
    prose = text(path, "markdown")
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+)[^)]*\)", prose):
        assert (path.parent / unquote(target)).exists(), target
    assert not re.search(r"[\a\b\f\r\t\v]", prose), "a backslash was lost"
    assert not re.search(r"!\[\s*\]\(|<img(?![^>]*\balt=)", prose), "a picture has no text alternative"
    for cell in read(path).cells:
        if cell.cell_type == "markdown":
            assert len(re.findall(r"(?<!\\)\$", re.sub(r"`.*?`", "", cell.source))) % 2 == 0, cell.source[:80]


@each(LABS)
def test_assignment_is_complete(path):
    graded = [cell for cell in read(path).cells if cell.metadata.nbgrader.grade]
    tests = [cell for cell in graded if not cell.metadata.nbgrader.solution]
    written = [cell for cell in graded if cell.metadata.nbgrader.solution]
    assert len(tests) >= 5 and all("BEGIN HIDDEN TESTS" in cell.source for cell in tests)
    assert written and all("Model answer" in cell.source and "Rubric" in cell.source for cell in written)
    assert f"{sum(cell.metadata.nbgrader.points for cell in graded)} marks" in read(path).cells[0].source
    assert (ROOT / "lectures" / path.name).exists()


@each(SOLUTIONS)
def test_answers_are_not_given_away(path):
    exercise = ROOT / "exercises" / path.stem / path.name
    public = text(exercise, "code") + text(exercise, "markdown")
    assert not re.search('BEGIN SOLUTION|HIDDEN TESTS|Model answer|problem="', public)
    public += "".join(text(lecture, "code") for lecture in LECTURES if lecture.name == path.name)
    answers = re.findall(r"BEGIN SOLUTION(.*?)### END SOLUTION", text(path, "code"), flags=re.S)
    lines = [line.strip().removeprefix("return ") for answer in answers for line in answer.splitlines()]
    assert not [line for line in lines if len(line) > 45 and line in public]
