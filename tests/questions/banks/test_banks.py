"""A bank of every kind, read back as each LMS would read it, marks as `practice` does."""

import re
from html import unescape
from pathlib import Path

import nh3
import pytest
from click.testing import CliRunner

from stad57 import acf, pacf
from stad57.cli import main
from stad57.core.mathml import to_text
from stad57.questions import algebra
from stad57.questions.banks.canvas import write_canvas
from stad57.questions.banks.moodle import write_moodle
from stad57.questions.banks.variants import chosen_kinds, variants
from stad57.questions.catalogue import all_kinds
from stad57.questions.formulas import num
from stad57.questions.marking import mark
from stad57.questions.question import FormulaQuestion, Kind, Question
from tests.questions.banks.importers import read_canvas, read_moodle

FORMATS = {"canvas": (write_canvas, read_canvas), "moodle": (write_moodle, read_moodle)}
# Part of what Canvas's sanitiser keeps, in its old versions as in its new.
KEPT = dict(tags={"div", "p", "b", "i", "ol", "li", "img"}, attributes={"*": {"style"}, "img": {"src", "alt"}})


def imported(lms, bank, path):
    """For each variant, the items that it became: one, or one for each number."""
    write, read = FORMATS[lms]
    write(path, bank, "Quiz")
    groups = read(path)
    for kind, questions in bank:
        name = re.escape(f"{kind.lecture:02} {to_text(kind.title)}") + r"( \(\d of \d\))?"
        parts = [items for title, items in groups if re.fullmatch(name, title if lms == "canvas" else title[-1])]
        yield from zip(questions, zip(*parts, strict=True), strict=True)


@pytest.fixture(scope="module", params=FORMATS)
def posed(request, tmp_path_factory):
    bank = [
        (kind, variants(kind, 1 if "formula" in kind.name or "model" in kind.name else 5, 0)) for kind in all_kinds()
    ]
    return list(imported(request.param, bank, tmp_path_factory.mktemp("bank") / "bank"))


def marked(items, typed):
    if len(items) == 1:
        return items[0].mark(*typed)
    results = [item.mark(entry) for item, entry in zip(items, typed, strict=True)]
    return sum(share for share, _ in results) / len(results), " ".join(advice for _, advice in results)


def letters(text):
    """The same for a text however its formulas are delimited."""
    return re.sub(r"\\[()]|[\s$]", "", unescape(text).replace(r"\lt", "<").replace(r"\gt", ">"))


def says(shown, advice):
    return letters(advice) in letters(shown) or letters(to_text(advice)) in letters(shown)


def numeric(posed):
    return [(question, items) for question, items in posed if question.numbers]


def test_rounded_keys_and_the_edges_of_tolerance(posed):
    for question, items in numeric(posed):
        key = question.numbers
        offsets = [-1, 1] if question.is_whole else [k * question.tolerance for k in (-3, -1.001, -0.999, 0.999, 1.001)]
        responses = [key, [round(value, 2) for value in key]]
        responses += [[*key[:i], key[i] + offset, *key[i + 1 :]] for i in range(len(key)) for offset in offsets]
        outcomes = []
        for response in responses:
            typed = [str(round(value, 9)) for value in response]
            outcomes.append(mark(question, " ".join(typed)).outcome == "right")
            assert marked(items, typed)[0] == pytest.approx(1 if outcomes[-1] else 1 - 1 / len(key)), question
        assert outcomes[:2] == [True, True] and not all(outcomes)


def test_each_slip_loses_marks_and_is_named(posed):
    for question, items in numeric(posed):
        for advice, wrong in question.slips.items():
            share, shown = marked(items, [str(round(value, 6)) for value in wrong])
            assert share < 1 and says(shown, advice), (advice, shown)


def test_each_option_is_marked_and_advised_as_in_practice(posed):
    for question, (item, *_) in posed:
        shown = {option: option for option in question.options}
        if isinstance(question, FormulaQuestion):
            formulas = [question.answer, *question.slips.values()]
            shown = {one: r"\displaystyle" + algebra.formula(one, question.model, str) for one in formulas}
        offered = {letters(option): option for option in item.options}
        assert len(offered) == len(shown) and "&" not in "".join(item.options)  # Canvas would show an entity as typed
        for entry, text in shown.items():
            share, note = item.mark(offered[letters(text)])
            outcome, advice = mark(question, entry)
            assert share == (outcome == "right") and (advice not in question.slips or says(note, advice))


def test_the_words_and_working_arrive_and_survive_a_sanitiser(posed):
    for question, items in posed:
        for item in items:
            assert all(says(item.text, paragraph) for paragraph in question.text.split("\n"))
            assert isinstance(question, FormulaQuestion) or all(says(item.solution, step) for step in question.steps)
            for html in (item.text, item.solution, *item.options):
                assert unescape(nh3.clean(html, **KEPT)) == unescape(html) and "$" not in html
                for tex in re.findall(r"\\\((.*?)\\\)", html):
                    assert tex.count("{") == tex.count("}") and tex.count(r"\left") == tex.count(r"\right"), tex


def test_a_picture_comes_with_the_numbers_that_it_shows(posed):
    ((question, (item,)),) = [pair for pair in posed if pair[0].sample is not None]
    alt = re.search('alt="(.*?)"', item.text)[1]
    for f in (acf, pacf):
        assert ", ".join(num(value, 2) for value in f(question.sample, 10)[1:]) in alt.replace("−", "-")
    assert item.images[0].startswith(b"\x89PNG") and question.answer not in item.text


@pytest.mark.parametrize("lms", FORMATS)
def test_signs_that_mean_something_to_a_format_stay_text(lms, tmp_path):
    advice = "a~b} #c <b> &amp; \\"
    question = Question("]]> <i>", {"$x$": 0.5, "$y$": -2.0}, ["one"], {advice: (1.5, -2.0)})
    ((_, items),) = imported(lms, [(Kind(1, "this/that", lambda: question, {}), [question])], tmp_path / "bank")
    share, shown = marked(items, ["1.5", "-2"])
    assert share == 0.5 and advice in unescape(shown) and "<b> &" not in shown and "<i>" not in items[0].text


def test_variants_differ_follow_the_seed_and_stop_when_there_are_no_more():
    few, many = chosen_kinds(["one_lag_formula", "ljung_box"])
    assert sorted(question.given["k"] for question in variants(few, 50, 1)) == list(range(2, 8))
    assert len({question.text for question in variants(many, 50, 1)}) == 50
    assert variants(many, 3, 1) == variants(many, 5, 1)[:3] != variants(many, 3, 2)


@pytest.fixture
def quiz(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda words: CliRunner().invoke(main, ["quiz", *words.split()])


@pytest.mark.parametrize("lms", FORMATS)
def test_the_printed_seed_makes_the_same_bank_and_nothing_is_overwritten(quiz, lms):
    seed = re.search(r"--seed (\d+)", quiz(f"box_cox ar2_acf --format {lms}").output)[1]
    (first,) = Path().iterdir()
    assert [len(items) for _, items in FORMATS[lms][1](first)] == [20, 20]
    assert quiz(f"ar2_acf box_cox --format {lms} --seed {seed} -o again").exit_code == 0
    assert "exists already" in quiz(f"03 --format {lms} -o again").output
    assert Path("again").read_bytes() == first.read_bytes()


def test_kinds_are_listed_by_lecture(quiz):
    assert {line[:2] for line in quiz("2-04 7 --list").output.splitlines()} == {"02", "03", "04", "07"}
    assert len(quiz("--list").output.splitlines()) == len(all_kinds())


@pytest.mark.parametrize(
    "words, says",
    [
        ("07", "which LMS"),
        ("--format canvas", "what to ask"),
        ("99 --format canvas", "lecture"),
        ("yulewalker --format moodle", "Did you mean yule_walker?"),
        ("07 --format moodle --variants 0", "range"),
        ("07 --format moodle --title /", "--title"),
    ],
)
def test_a_mistake_is_explained(quiz, words, says):
    result = quiz(words)
    assert result.exit_code and says in result.output and not list(Path().iterdir())
