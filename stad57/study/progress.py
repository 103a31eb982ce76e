"""Where a learner stands in every lecture, and what to do next."""

from __future__ import annotations

import json
import re
from collections import Counter
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from ..core.digests import installed
from ..core.files import write
from ..core.stored import sound_fields
from ..core.tables import Result, Table
from ..core.wording import counted
from ..questions.catalogue import LECTURES, kinds_of
from ..questions.history import History
from ..questions.schedule import Memory, memories
from .check_notebook import Checked, check_notebook, problems_in
from .course_folder import FIRST_LECTURE, SOURCE, default_course, exercises_in
from .course_map import CourseMap, Entry, Row
from .notebook_file import Cell, blank_answers, fingerprint, read_notebook


@dataclass(frozen=True)
class Standing:
    """One assignment: its state, how many problems pass, and the next thing to do, if there is any."""

    name: str
    state: str
    passed: str
    advice: str


@dataclass(frozen=True, repr=False, eq=False)
class Progress(Result):
    """Every assignment's standing, and the map that shows them."""

    standings: list[Standing]
    map: CourseMap

    def summary(self) -> Table:
        return self.map.table()

    def __repr__(self) -> str:
        return self.map.text()

    def _repr_html_(self) -> str:
        return self.map.html()


def progress(folder: str | Path | None = None) -> Progress:
    """A map of the course: each lecture's lab, problem set and practice, and the one thing to do next.

    Each assignment that you have begun is run as last saved, from a clean start. That takes a few seconds, and the
    result is remembered until the notebook or the package changes. Your notebooks are not altered.

    folder  The course folder. By default, the one that you are in. Outside one, as in Colab, it lists the lectures.

    Returns the map. Its `standings` hold each assignment's `name`, `state`, checks `passed` and `advice`.

    >>> import tempfile
    >>> from stad57.study.course_folder import lay_out
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     copied = lay_out(Path(folder))  # as `stad57 init` does
    ...     progress(folder).standings[0].state
    'not started'
    """
    course = Path(folder) if folder else default_course()
    if not folder and not course.exists():
        return _without_a_folder(course)
    lectures_only = (course / FIRST_LECTURE).is_file() and not any(course.glob("exercises/[!.]*/*.ipynb"))
    standings = {} if lectures_only else {name: _standing(course, name) for name in exercises_in(course)}
    known = memories(History(course).attempts())
    lectures = _lectures(course, list(standings))
    rows = [_row(course, stem, standings, known) for stem in lectures]
    others = [standing for name, standing in standings.items() if _lecture_of(name) not in lectures]
    core = sum(not row.further for row in rows)
    rows[core:core] = [Row(Entry(one.name.capitalize(), link=_path(one.name)), _entry(one)) for one in others]
    done = Counter(_is_further(name) for name, standing in standings.items() if not standing.advice)
    title = f"{done[False]} of {sum(not _is_further(name) for name in standings)} assignments done"
    title += f", and {done[True]} on further topics" * bool(done[True])
    return Progress(list(standings.values()), CourseMap(course, title, rows, _next(course, standings, rows)))


def _without_a_folder(course: Path) -> Progress:
    """The package's own lectures. The learner's work may be anywhere, so nothing is said of it."""
    rows = [_row(SOURCE, stem, {}, {})._replace(practice=Entry()) for stem in _lectures(SOURCE, [])]
    advice = (
        "run an assignment's own checks to see how you stand in it. For the whole map, name the folder that holds "
        'your lectures and exercises, as in progress("my-course"), or make one with `stad57 init`.'
    )
    return Progress([], CourseMap(course, "You are outside a course folder, so no work is shown", rows, Entry(advice)))


def _path(name: str) -> str:
    return f"exercises/{name}/{name}.ipynb"


def _lecture_of(name: str) -> str:
    return re.sub(r"(?<=^\d\d)p", "", name)


def _is_further(name: str) -> bool:
    return name[:2].isdecimal() and int(name[:2]) > LECTURES[-1]


def _lectures(course: Path, assignments: list[str]) -> list[str]:
    """One name for each number. A bundle may lack a lecture's assignments, or an assignment's lecture."""
    names = [*map(_lecture_of, assignments), *sorted(path.stem for path in course.glob("lectures/*.ipynb"))]
    ours = [name for name in names if re.match(r"(?!00)\d\d-", name)]
    ours.sort(key=lambda name: (name in assignments, -len(name)))  # the last wins, so not "07-arma-Copy1"
    ours.sort(key=lambda name: (course / "lectures" / f"{name}.ipynb").is_file())
    return sorted({name[:2]: name for name in ours}.values())


def _row(course: Path, stem: str, standings: dict[str, Standing], known: dict[str, Memory]) -> Row:
    link, title = f"lectures/{stem}.ipynb", stem[3:].replace("-", " ")
    with suppress(OSError, ValueError, IndexError):
        title = re.findall(r"# Lecture \d+: (.+)", read_notebook(course / link)[0].source)[0]
    lab, problem_set = (_entry(standings.get(name)) for name in (stem, f"{stem[:2]}p{stem[2:]}"))
    states = Counter(known.get(kind.name, Memory()).state for kind in kinds_of(int(stem[:2])))
    return Row(Entry(f"{stem[:2]} {title}", link=link), lab, problem_set, _practice(states), _is_further(stem))


def _entry(standing: Standing | None) -> Entry:
    if standing is None:
        return Entry()
    state, passed = standing.state, standing.passed
    tone = {"done": "done", "not started": "new", "unreadable": "needy"}.get(state, "begun")
    return Entry(f"{passed} passed" if passed and state == "in progress" else state, tone, _path(standing.name))


def _practice(states: Counter[str]) -> Entry:
    if states["new"] == states.total():
        return Entry("not started", "new") if states else Entry()
    needs = [f"{states[state]} {state}" for state in ("weak", "due") if states[state]]
    tone = "needy" if needs else "begun" if states["new"] else "done"
    return Entry(", ".join([f"{states['known']} of {states.total()} known", *needs]), tone)


def _next(course: Path, standings: dict[str, Standing], rows: list[Row]) -> Entry:
    """Finish what is begun, then review, then start something. Further topics wait for the rest, project included."""
    choices = []
    for name, standing in standings.items():
        if standing.advice:
            lecture = f"lectures/{_lecture_of(name)}.ipynb"
            read_first = lecture in standing.advice
            lab = standings.get(_lecture_of(name), standing)
            advice = standing.advice
            if read_first and (lab.state != "not started" or not (course / lecture).is_file()):
                advice, read_first = f"open {_path(name)}.", False
            rank = (_is_further(name), 2 if standing.state == "not started" else 0)
            choices.append((rank, Entry(advice, link=lecture if read_first else _path(name))))
    for row in rows:
        if row.practice.tone == "needy":
            call = f"practice(lecture={int(row.lecture.text[:2])})"
            choices.append(
                ((row.further, 1), Entry(f"review with {call}, in {row.lecture.link}.", link=row.lecture.link))
            )
    finished = Entry("sit a mock exam, and keep sharp with practice().", link=FIRST_LECTURE)
    return min(choices, key=lambda choice: choice[0])[1] if choices else finished


def _standing(course: Path, name: str) -> Standing:
    where = _path(name)
    try:
        notebook = read_notebook(course / where)
    except (ValueError, OSError) as error:
        return Standing(name, "unreadable", "", str(error))
    total = len(problems_in(notebook))
    if not total:
        return _by_hand(name, where, notebook)
    if not any(cell.is_written for cell in notebook):
        lecture = _lecture_of(name)
        return Standing(name, "not started", f"0 of {total}", f"read lectures/{lecture}.ipynb, then open {where}.")
    result = _remembered(course, course / where, notebook)
    passed = f"{total - len(result.failing)} of {total}"
    if result.failing:
        return Standing(name, "in progress", passed, f"work on {result.failing[0]} in {where}.")
    if result.unwritten:
        return Standing(name, "written answer to do", passed, f"answer the written question in {where}.")
    return Standing(name, "done", passed, "")


def _by_hand(name: str, where: str, notebook: list[Cell]) -> Standing:
    """The standing of work with no checks, such as the project."""
    blank = blank_answers(notebook)
    if all(blank):
        return Standing(name, "not started", "", f"open {where}.")
    if any(blank):
        return Standing(name, "in progress", "", f"write the {counted(sum(blank), 'remaining part')} of {where}.")
    return Standing(name, "done", "", "")


def _remembered(course: Path, path: Path, notebook: list[Cell]) -> Checked:
    """The result of running the notebook. The cache is only a saving of time: it may be deleted, or unwritable."""
    cache, key = course / ".stad57-cache" / f"{path.stem}.json", f"{installed()} {fingerprint(notebook)}"
    with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
        return Checked(**sound_fields(Checked, json.loads(cache.read_bytes())[key]))
    result = check_notebook(path)
    with suppress(OSError):
        write(cache, json.dumps({key: asdict(result)}))
    return result
