"""Whatever a person can type or a disk can damage gives a result or a clear error, and nothing else.

More such tests stand beside the parsers of files, derivation lines, typed numbers, LMS names, sheets and rubrics.
"""

import asyncio
import json
from dataclasses import asdict
from io import BytesIO
from pathlib import Path
from random import Random

import pandas as pd
import pytest

from stad57 import acf, derivation, naive_forecast, period_of, read_series, step_at
from stad57.book.moves import Control
from stad57.checks.exercises.equation import Equation
from stad57.checks.exercises.parts import Choice, Number
from stad57.checks.exercises.proof import FalseStep, Ordering, Step
from stad57.classroom.colab import as_address, standalone
from stad57.classroom.grade.gradebook import open_gradebook
from stad57.classroom.grade.records import Receipt, Records, Result
from stad57.classroom.grade.written_answers import Submissions
from stad57.classroom.intake.archives import Member
from stad57.classroom.intake.class_list import update
from stad57.classroom.intake.downloads import read_download
from stad57.classroom.marking.handlers import Api, describe
from stad57.classroom.marking.store import Store
from stad57.classroom.roster import Roster
from stad57.classroom.sanitise import to_html
from stad57.classroom.term.dates import Dates, typed_time
from stad57.classroom.term.deadlines import exceptions
from stad57.classroom.term.policy import Policy, read_policy
from stad57.classroom.term.worksheet_times import worksheet_times
from stad57.classroom.wheel import wheel_name
from stad57.core.files import write
from stad57.core.mathml import to_mathml, to_text
from stad57.data.dates.column import read_stamps
from stad57.derivations.marking import Milestone, assess
from stad57.questions.algebra import formula
from stad57.questions.banks.variants import chosen_kinds
from stad57.questions.catalogue import all_kinds
from stad57.questions.history import FILE, History
from stad57.questions.marking import mark
from stad57.questions.schedule import memories
from stad57.study import course_folder, progress
from stad57.study.cell_names import checked_in, names_in
from stad57.study.check_notebook import Checked
from stad57.study.notebook_file import Cell, blank_answers, fingerprint, read_cells, saved_outputs
from tests.classroom.intake.test_class_list import SHEETS
from tests.classroom.intake.test_downloads import METADATA
from tests.classroom.marking.marked_class import graded
from tests.classroom.school import SUMS, School, sums, tagged
from tests.data.reader.test_samples import SAMPLES
from tests.mutation import survives

DATES = ["2019-11|2019-12|2020-01", "2019Q3|2019Q4|2020Q1", "30/01/19|31/01/19|01/02/19", "2020-W52|2020-W53|2021-W01"]
DATES += ["Nov 2019|Dec 2019|Jan 2020", "2017/18|2018/19|2019/20", "2019-03-01 10:00|2019-03-01 11:00|2019-03-01 12:00"]
WORKING = "gamma(0) = Var(W[t] + theta W[t-1]) = (1 + theta^2) sigma^2"
GOALS = ["gamma(0) in terms of theta, sigma", "rho(h) in terms of theta, for h >= 2", "rho(2) as a number"]


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    school = School(tmp_path_factory.mktemp("parsers"))
    graded(school, {"ann": "An integral.", "bob": None}, "why")
    return school


@pytest.fixture
def own(tmp_path):
    """A course whose files a test may spoil."""
    return School(tmp_path).course


def test_dates():
    def parse(text):
        labels = text.split("|")
        stamps, kept = read_stamps(labels, list(range(len(labels))), None, 2000, [])
        assert 0 < len(stamps) == len(kept)

    survives(parse, DATES, 400)


def test_indexes():
    def parse(text):
        labels = text.split("|")
        x = pd.Series(range(len(labels)), labels, dtype=float) ** 2
        assert period_of(x) >= 1 and len(acf(x, 1)) == 2 and len(naive_forecast(x, 2).mean) == 2

    survives(parse, DATES, 100)


def test_the_time_of_a_step():
    x = pd.Series(1.0, pd.period_range("2019-01", periods=24, freq="M"))
    survives(lambda time: step_at(x, time), ["2019-11", "2020", "2020Q2", "Nov 2019"], 100)


@pytest.mark.parametrize("column", [None, 2])
def test_agencies_files(tmp_path, column):
    def parse(data):
        write(tmp_path / "data", data)
        x = read_series(tmp_path / "data", column)
        assert x.notna().any() and x.index.is_monotonic_increasing and x.index.is_unique

    files = [path for path in sorted(SAMPLES.iterdir()) if path.suffix != ".md"]
    books = [path.read_bytes() for path in files if path.suffix in (".xls", ".xlsx", ".ods")]
    texts = [path.read_bytes().decode(errors="replace") for path in files if path.read_bytes() not in books]
    survives(parse, [*books, *("\n".join(text.splitlines()[:25]) for text in texts)], 60)


def test_formulas_in_practice():
    question = next(q for kind in all_kinds() if hasattr(q := kind.draw(Random(0)), "wanted"))

    def parse(text):
        assert mark(question, text) and formula(text, question.model)

    survives(parse, [question.answer, *question.slips.values(), r"\frac{\theta}{1 + \theta^2}"], 20, ())


def test_answers_in_problem_sets():
    steps = {"a": Step("First."), "b": Step("Second.", "a"), "c": FalseStep("False.", "It is false.")}
    parts = [Number("", 0.5), Choice("", "AR(1)", {"MA(1)": "No."}), Equation("X[t] = 0.5 X[t-1] + W[t]")]
    parts.append(Ordering(steps, Random(0)))

    def parse(answer):
        assert all(part.judge(answer) is not None for part in parts)

    survives(parse, ["1/2", 0.5, "AR(1)", "B", "A, B", ["A", "C"], "(1 - 0.5B) X[t] = W[t]"], 100, ())


def test_models():
    models = ["ARMA(1,1)", "SARIMA(0,1,1)(0,1,1)[12]", "X[t] = 2 + 0.5 X[t-1] + W[t]", "AR(1); Y[t] = X[t] - X[t-1]"]
    survives(lambda model: repr(derivation("E(X[t]) = 0", model)), [*models, "(1 - phi B) X[t] = W[t]"], 40)


@pytest.mark.parametrize("model", ["X[t][t] = 0.5 X[t-1] + W[t]", "AR(1) 0Y[t] = X[t] - X[t-1]"])
def test_a_model_that_settles_nothing(model):
    with pytest.raises(ValueError, match="The model cannot be used"):
        derivation("E(X[t]) = 0", model)


def test_goals():
    survives(lambda goal: derivation(WORKING, "MA(1)", goal)._repr_html_(), GOALS, 80)


def test_milestones():
    def parse(text):
        assert 0 <= assess(WORKING, "MA(1)", GOALS[0], [Milestone("a step", *text.split("|")[:4])]).share <= 1

    survives(parse, ["gamma(0)|W in Var||", "anything|Var or Cov, theta|W, Var, theta, gamma(0)|X[t]"], 30)


def test_notebooks():
    notebook = json.loads(json.dumps(sums()))
    shown = [{"output_type": "stream", "name": "stdout", "text": ["1\n"]}, {"data": {"text/plain": "2"}}]
    cell = notebook["cells"][3] | {"outputs": shown, "attachments": {"a.png": {"image/png": "AAAA"}}}

    def parse(document):
        cells = read_cells(json.dumps(document).encode())[0]
        assert fingerprint(cells) and len(blank_answers(cells)) <= len(cells)
        return [(saved_outputs(cell), names_in(cell.source), checked_in(cell.source)) for cell in cells]

    survives(parse, [{"cells": [cell]}, {"cells": notebook["cells"][:3]}], 300)


def test_the_record_of_a_learners_folder(tmp_path, monkeypatch):
    name = course_folder.FIRST_LECTURE
    write(tmp_path / "new" / name, json.dumps(sums()))
    write(tmp_path / "mine" / name, work := json.dumps({"cells": [tagged("mine", "my work")]}))
    monkeypatch.setattr(course_folder, "SOURCE", tmp_path / "new")

    def parse(record):
        write(tmp_path / "mine" / course_folder.RECORD, json.dumps(record))
        course_folder.lay_out(tmp_path / "mine")
        assert (tmp_path / "mine" / name).read_text(encoding="utf-8") == work

    survives(parse, [{"format": 1, "notebooks": {name: "0" * 64}}], 40, ())


def test_the_cache_of_progress(tmp_path, monkeypatch):
    cells, true = [Cell("code", "1")], Checked({"a": "✓ a", "b": "✗ b"}, ["trouble"], 1)
    monkeypatch.setattr(progress, "check_notebook", lambda path: true)
    monkeypatch.setattr(progress, "installed", lambda: "these versions")
    progress._remembered(tmp_path, Path("07.ipynb"), cells)
    (cache,) = tmp_path.glob("*/07.json")

    def parse(stored):
        write(cache, json.dumps(stored))
        assert len(progress._remembered(tmp_path, Path("07.ipynb"), cells).failing) <= 2

    survives(parse, [json.loads(cache.read_bytes())], 60, ())


def test_the_practice_history(tmp_path):
    line = {"format": 1, "time": "2026-01-15T18:30:00+00:00", "kind": "psi_weight", "right": True}

    def parse(other):
        write(tmp_path / FILE, "\n".join(map(json.dumps, [line, other, line | {"right": False}])))
        assert "psi_weight" in memories(History(tmp_path).attempts())

    survives(parse, [line], 100, ())


def test_names_of_assignments():
    survives(lambda short: course_folder.find_assignment(short, ["07-ar", "07p-ar"]), ["7", "a/07p-ar.ipynb"], 100)


def test_quiz_selections():
    survives(lambda text: chosen_kinds(text.split(" ")), ["07", "01-07 12", "yule_walker"], 100)


def test_colab_addresses():
    addresses = [f"https://example.org/a/{wheel_name()}", "https://example.org:8/a.git@v1", "git+file:///a"]
    survives(as_address, addresses, 200)
    with pytest.raises(ValueError, match="is not an address"):
        as_address("https://[example.org/a.git")


def test_markdown_and_tex():
    def parse(text):
        assert "<script" not in to_html(text) + to_mathml(text) and isinstance(to_text(text), str)
        standalone(tagged("a", text, "markdown"), {"a.png": b"1"})

    texts = [r"**So** $\frac{\theta_1'}{\sqrt{n}}$ <script>", '[![a](a.png "t")](b.ipynb#c) <img src="a.png">']
    survives(parse, texts, 100, ())


def test_the_sites_prompts():
    controls = [Control("n", "n (length)", 10, {k: 10 * k for k in range(1, 6)}, 10)]
    controls.append(Control("phi1", "φ₁", 0.5, {k: k / 10 for k in range(-9, 10)}, 0.1))

    def parse(text):
        assert all(control.takes(value) for control in controls for value in control.named_in(text))

    survives(parse, [r"Set $\phi = (0.8, -0.6)$, then n to 20.", "Lower φ₁ to −0.3 with n = 50"], 200, ())


def test_due_dates():
    def parse(text):
        assert Policy().show(Policy().to_utc(typed_time(text, True)))

    survives(parse, ["2026-10-05", "2026-10-05 9:00", "2026-10-05T23:59:30-04:00", "2026-10-05 23:59 UTC"], 300)


def test_the_terms_settings(own):
    text = """format = 1\ntimezone = "America/Toronto"\n[late]\npercent_per_day = 10\ncut_off_days = 5
[totals]\nmissing = "skip"\n[groups.labs]\nassignments = ["sums"]\nweight = 70\ndrop_lowest = 1"""

    def parse(text):
        write(own.root / "term.toml", text)
        read_policy(own)

    survives(parse, [text], 100)


def test_stored_dates(own):
    stored = {"format": 1, "typed": "2026-10-05T23:59:59", "entered": "2026-10-06T03:59:59"}
    stored["allowances"] = {"ann": {"due": "2026-10-09T23:59:59", "excused": False}}

    def parse(stored):
        write(own.grades / SUMS / "dates.json", json.dumps(stored))
        dates = Dates(own, SUMS, Policy())
        return exceptions(dates, []), dates.typed and dates.policy.to_utc(dates.typed)

    survives(parse, [stored], 100)


def test_moodles_times():
    def parse(text):
        times = worksheet_times(text.encode(), {"jo": Receipt(name="Jo Lee", lms="moodle", lms_id="5")})
        assert Policy().to_utc(times["jo"])

    sheet = 'Identifier,Full name,Last modified (submission)\nParticipant 5,Jo Lee,"Monday, 5 October 2026, 9:05 PM"'
    survives(parse, [sheet], 150)


def test_a_roster_edited_by_hand(own):
    def parse(text):
        write(own.grades / "roster.csv", text)
        update(Roster(own), SHEETS["plain"].encode())

    update(Roster(own), SHEETS["canvas"].encode())
    survives(parse, [(own.grades / "roster.csv").read_text(encoding="utf-8")], 60)


def test_what_the_roster_was_given(own):
    def parse(stored):
        write(path, json.dumps(stored))
        update(Roster(own), SHEETS["plain"].encode())

    update(Roster(own), SHEETS["canvas"].encode())
    survives(parse, [json.loads((path := own.grades / "roster-given.json").read_bytes())], 60)


@pytest.mark.parametrize(
    "record", [Receipt("0", "Jo", "canvas", "5", order={"a": 1}, uploads=[1]), Result(repairs=["a"])]
)
def test_the_graders_records(own, record):
    records, kind = Records(own, SUMS), type(record)

    def parse(stored):
        write(records._path(kind, "jo"), json.dumps(stored))
        assert [*map(type, asdict(records.load(kind, "jo")).values())] == [*map(type, asdict(record).values())]

    survives(parse, [asdict(record), {k: v for k, v in asdict(record).items() if k != "uploads"}], 80, ())


def test_gradescopes_metadata(school):
    def parse(text):
        files = {("submission_metadata.yml",): text.encode(), ("submission_7001", "a.ipynb"): b"1"}
        files["submission_7002", "a.ipynb"] = b"2"
        members = [Member(parts, len(data), lambda data=data: BytesIO(data)) for parts, data in files.items()]
        assert read_download(members, school.folder, school.course, school.assignment, None)

    survives(parse, [METADATA.decode()], 150)


class Requests(Api):
    """The marking server's replies, with no server."""

    def __init__(self, store):
        self.store = lambda tag: store

    def set_status(self, status):
        self.status = status

    async def finish(self, reply):
        json.dumps(reply, allow_nan=False)


@pytest.mark.parametrize("action", ["mark", "preview", "item", "start"])
def test_the_marking_pages_requests(school, action):
    with open_gradebook(school.course) as book:
        store = Store(book, Submissions(school.course, school.assignment), "why")
        server, (rubric, entries) = Requests(store), store.read()
        body = {"mark": {"marked": True, "ticks": {rubric.items[0].id: 1}, "own": 2, "note": "Good."}}
        bodies = {
            "mark": body | {"seen": {entries[0].id: entries[0].version}, "start": rubric.start, "marker": "me"},
            "item": {"old": None, "new": {"marks": -1, "label": "Sign", "comment": "Mind the sign."}},
            "start": {"adding": False},
        }

        def parse(sent):
            before = describe(store)
            asyncio.run(server.reply(getattr(server, f"post_{action}"), "why", sent))
            assert server.status == 200 or server.status in (400, 409) and describe(store) == before
            assert all(0 <= (entry.score or 0) <= store.question.points for entry in store.read()[1])

        survives(parse, [bodies.get(action, body)], 15, ())
        parse({"old": None, "new": bodies["item"]["new"] | {"marks": 10**400}})
