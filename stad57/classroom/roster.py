"""The people in the class, and which of them is behind each folder in `submitted/`.

The roster is `grades/roster.csv`, which an instructor may edit. A course need not have one.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ..core.files import write
from .course import Course
from .grade.records import Receipt, Records
from .reports.sheets import as_text, tables, to_csv

FORMAT = 1
STABLE = ("canvas", "brightspace")  # these give a student the same number in every assignment
IDENTIFIERS = ("login", "email", "number", "github", *STABLE, "moodle")
Line = dict[str, str]


@dataclass(frozen=True)
class Person:
    """One student, who is the same as another only if the `id` is. `cells` is their whole line of the roster."""

    id: str
    name: str = field(default="", compare=False)
    login: str = field(default="", compare=False)
    email: str = field(default="", compare=False)
    number: str = field(default="", compare=False)
    cells: Line = field(default_factory=dict, compare=False, repr=False)

    @classmethod
    def of(cls, line: Line) -> "Person":
        login, email, number = (line.get(column, "") for column in ("login", "email", "number"))
        return cls(line["id"], line.get("name") or line["id"], login, email, number, line)

    def values(self, column: str) -> list[str]:
        """A cell may hold several, with semicolons between."""
        return [value.strip() for value in self.cells.get(column, "").split(";") if value.strip()]

    def group(self, assignment: str) -> str:
        return self.cells.get(f"group {assignment}".casefold(), self.cells.get("group", ""))


class Roster:
    """`people` is everyone enrolled, which is nobody if there is no roster. `listed` includes those who dropped."""

    def __init__(self, course: Course) -> None:
        self.course, self.path = course, course.grades / "roster.csv"
        self.lines = read_lines(self.path) if self.path.exists() else []
        self.listed = [Person.of(line) for line in self.lines]
        self.people = [person for person in self.listed if not person.cells.get("dropped")]
        self.index = Index(self.listed)
        self._groups: dict[str, dict[str, list[Person]]] = {}
        self._behind: dict[str, dict[str, list[Person]]] = {}

    def who(self, assignment_name: str, student: str, receipt: Receipt) -> list[Person]:
        """The one person, or a group's members, behind a folder. Anyone not on the roster is made up from the work."""
        if assignment_name not in self._behind:
            self._behind[assignment_name] = self.resolve(assignment_name, self.receipts(assignment_name))
        behind = self._behind[assignment_name]
        if student not in behind:
            return self.resolve(assignment_name, self.receipts(assignment_name) | {student: receipt})[student]
        return behind[student]

    def find(self, text: str) -> Person:
        """The one person with this ID, login, e-mail address, number or name, or behind the folder of this name."""
        found = self.index.called(text) or self._senders.called(text)
        if not found:
            where = f"in {self.path} or in submitted/" if self.listed else "in submitted/"
            raise ValueError(f"Nobody {where} is known as '{text}'. Give an ID, login, e-mail address or full name.")
        if len(found) > 1:
            choices = " or ".join(f"{person.id} ({person.name})" for person in found)
            raise ValueError(f"'{text}' could be {choices}. Give the ID.")
        return found[0]

    def receipts(self, assignment: str) -> dict[str, Receipt]:
        records = Records(self.course, assignment)
        return {student: records.load(Receipt, student) for student in self.course.students(assignment)}

    def members(self, assignment: str, student: str, receipt: Receipt) -> list[Person]:
        """Those in the group after which this work is named, if it is named after one."""
        if assignment not in self._groups:
            self._groups[assignment] = defaultdict(list)
            for person in self.listed:
                self._groups[assignment][letters(person.group(assignment))].append(person)
        names = {letters(reading.name or student) for reading in receipt.readings} - {""}
        found = [person for name in names for person in self._groups[assignment].get(name, [])]
        return found if len({person.group(assignment) for person in found}) == 1 else []

    def resolve(self, assignment: str, receipts: Mapping[str, Receipt]) -> dict[str, list[Person]]:
        """Who is behind each of an assignment's folders. A likeness counts only if nobody else has a claim."""
        behind, likely = {}, {}
        for student, receipt in receipts.items():
            if members := self.members(assignment, student, receipt):
                behind[student] = members
            elif receipt.members[1:]:
                behind[student] = [self.index.one(line) or _described(line) for line in receipt.members]
            elif person := self.index.proved(student, receipt):
                behind[student] = [person]
            else:
                behind[student], likely[student] = [made_up(student, receipt)], self.index.like(student, receipt)
        claims = Counter(person for people in (*behind.values(), *likely.values()) for person in people)
        for student, found in likely.items():
            if len(found) == 1 and claims[found[0]] == 1 + (found == behind[student]):
                behind[student] = found
        return behind

    def save(self, lines: list[Line]) -> None:
        titles = list(dict.fromkeys(["id", "name", *(title for line in lines for title in line), "also", "dropped"]))
        cells = [titles, *([line.get(title, "") for title in titles] for line in lines)]
        rows = [[f"# stad57 roster format {FORMAT}"], *([*map(as_text, row)] for row in cells)]
        write(self.path, to_csv(rows).encode("utf-8-sig", "replace"))  # without the mark, Excel garbles accents

    @cached_property
    def _senders(self) -> "Index":
        index = Index([])
        for assignment in self.course.names():
            for student, receipt in self.receipts(assignment).items():
                for person in self.who(assignment, student, receipt):
                    index.add(person, student)
        return index


class Index:
    """People, by each thing that is known of them."""

    def __init__(self, people: list[Person]) -> None:
        self.by_id: dict[str, Person] = {}
        self._by: dict[tuple[str, str], dict[Person, None]] = defaultdict(dict)
        for person in people:
            self.add(person)

    def add(self, person: Person, *aliases: str) -> None:
        self.by_id[person.id] = person
        for key in (*_keys(person), *(("any", plain(alias)) for alias in aliases)):
            self._by[key][person] = None

    def having(self, column: str, value: str) -> list[Person]:
        return list(self._by.get((column, plain(value)), ()))

    def named(self, name: str) -> list[Person]:
        """In any order, or run together as Canvas writes it, or beside their login as some Brightspace sites do."""
        if found := self._by.get(("name", in_order(name)), {}) | self._by.get(("letters", letters(name)), {}):
            return list(found)
        words = name.split()
        rests = {word: in_order(" ".join(other for other in words if other != word)) for word in words}
        return [p for word in rests for p in self.having("any", word) if p in self._by.get(("name", rests[word]), {})]

    def called(self, text: str) -> list[Person]:
        return [self.by_id[text]] if text in self.by_id else self.having("any", text) or self.named(text)

    def one(self, line: Line) -> Person | None:
        """The person to whom all that is recognised in a line points. A name is not proof."""
        columns = [column for column in IDENTIFIERS if column != "moodle" and line.get(column)]
        found = [{*people} for column in columns if (people := self.having(column, line[column]))]
        agreed = set.intersection(*found) if found else set()
        return agreed.pop() if len(agreed) == 1 else None

    def matching(self, line: Line) -> list[Person]:
        """Who a line of another table could be: by an identifier, or else by a likeness that nothing contradicts."""
        name, address = line.get("name") or line.get("also", ""), line.get("email", "")
        votes = Counter(p for c in IDENTIFIERS if c != "moodle" and line.get(c) for p in self.having(c, line[c]))
        named = self.named(name)
        if found := [p for p, count in votes.items() if count > 1 or p in named or not conflict(p, line)]:
            return found
        clues = [line.get(column, "") for column in ("id", "login", "email", "github", "also")]
        likely = [person for clue in (*clues, address.partition("@")[0]) for person in self.having("any", clue)]
        likely = [person for person in likely if not _other_name(person, line.get("name", ""))]
        numbered = [person for person in self.having("moodle", line.get("moodle", "")) if person in named]
        for people in (likely, numbered, named):
            if found := [person for person in dict.fromkeys(people) if not conflict(person, line)]:
                return found
        return []

    def is_misleading(self, student: str, receipt: Receipt) -> bool:
        """Whether this is one student's name on GitHub, and another's ID."""
        if receipt.lms != "github" or student != receipt.lms_id or not (person := self.by_id.get(student)):
            return False
        return conflict(person, _facts(receipt)) or self.one(_facts(receipt)) not in (None, person)

    def proved(self, student: str, receipt: Receipt) -> Person | None:
        if student in self.by_id and not self.is_misleading(student, receipt):
            return self.by_id[student]
        if receipt.is_anonymous:
            return None
        if found := [person for person in self.having("any", student) if student in person.values("also")]:
            return found[0] if len(found) == 1 else None
        if receipt.lms == "moodle":  # the number could be a group's, so the name must agree too
            found = self.having("moodle", receipt.lms_id)
            found = [person for person in found if receipt.name == "Participant" or person in self.named(receipt.name)]
        elif receipt.other_id:
            readings = [(self.having("canvas", each.lms_id), self.named(each.name)) for each in receipt.readings]
            found = [person for numbered, named in readings for person in numbered if person in named]
        else:
            return self.one(_facts(receipt))
        return found[0] if len(found) == 1 else None

    def like(self, student: str, receipt: Receipt) -> list[Person]:
        """Those who seem to be meant, and of whom nothing known says otherwise."""
        if receipt.is_anonymous:
            return []
        facts = _facts(receipt)
        login = facts.get("login") or facts.get("github") or ("" if receipt.lms else student)
        if found := self.having("any", login):
            return [person for person in found if not conflict(person, facts)]
        return [person for person in self.named(receipt.name or student) if not conflict(person, facts)]


def conflict(person: Person, line: Line) -> bool:
    """Whether the line has another login, address or number than the person is known by."""

    def short(column: str, value: str) -> str:
        return plain(value.partition("@")[0] if column == "login" else value)

    known = {c: {short(c, value) for value in person.values(c)} for c in IDENTIFIERS if c != "moodle" and line.get(c)}
    return any(values and short(column, line[column]) not in values for column, values in known.items())


def read_lines(path: Path) -> list[Line]:
    """The roster's lines, however a spreadsheet has saved them."""
    for rows, _, _ in tables(path.read_bytes()):
        filled = [(k, [re.sub(r"^'(?=[-=+@])", "", c.strip()) for c in row]) for k, row in enumerate(rows, 1)]
        for position, (_, row) in enumerate(filled):
            if (found := re.search(r"stad57 roster format (\d+)", " ".join(row))) and int(found[1]) > FORMAT:
                raise ValueError(f"{path} was written by a later stad57. Upgrade this one.")
            if {"id", "name"} <= {*(titles := [title.casefold() for title in row])}:
                return _checked(path, titles, [(k, row) for k, row in filled[position + 1 :] if any(row)])
    raise ValueError(f"{path} has no row of titles with 'id' and 'name'. Put it back, or move the file away.")


def plain(text: str) -> str:
    """An identifier without what may vary: case, Brightspace's #, and the leading zeros that spreadsheets drop."""
    folded = unicodedata.normalize("NFC", text).strip().casefold().removeprefix("#")
    return found[1] if (found := re.fullmatch(r"0*(\d+)(?:[.,]0+)?", folded)) else folded


def letters(name: str) -> str:
    """A name as Canvas puts it in a file's.

    >>> letters("O'Neil, Jo")
    'oneiljo'
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFC", name).casefold())


def in_order(name: str) -> str:
    return " ".join(sorted(filter(None, map(letters, re.split(r"[\s,_]+", name)))))


def _other_name(person: Person, name: str) -> bool:
    """Whether both names are known, and have nothing in common."""
    own = in_order(person.cells.get("name", "")).split()
    return bool(own and name) and not any(word in letters(name) for word in own)


def _checked(path: Path, titles: list[str], rows: list[tuple[int, list[str]]]) -> list[Line]:
    width = max((len(row) for _, row in rows), default=0)
    titles = titles + [""] * (width - len(titles))
    titles = [title if title and title not in titles[:k] else f"column {k + 1}" for k, title in enumerate(titles)]
    lines, taken = [], set()
    for number, row in rows:
        line = dict.fromkeys(titles, "") | dict(zip(titles, row, strict=False))
        if not line["id"] or line["id"].casefold() in taken:
            fault = f"repeats the id '{line['id']}'" if line["id"] else "has no id"
            raise ValueError(f"Row {number} of {path} {fault}. Give each student an id of their own.")
        taken.add(line["id"].casefold())
        lines.append(line)
    return lines


def _keys(person: Person) -> Iterator[tuple[str, str]]:
    aliases = [person.id, *person.values("also"), *(address.partition("@")[0] for address in person.values("email"))]
    for column in IDENTIFIERS:
        for value in map(plain, person.values(column)):
            yield column, value
            aliases += [] if column == "moodle" else [value, f"{column}_{value}"]
    yield from (("any", plain(alias)) for alias in aliases if plain(alias))
    for name in filter(letters, [person.name, *person.values("also")]):
        first, _, last = name.rpartition(" ")
        yield from [("name", in_order(name)), ("letters", letters(name))]
        yield from [("letters", letters(last + first))] * ("," not in name)


def _facts(receipt: Receipt) -> Line:
    number = {receipt.lms: receipt.lms_id} if receipt.lms in STABLE and not receipt.other_id else {}
    return {"name": receipt.name} | (receipt.members[0] if receipt.members else {}) | number


def made_up(student: str, receipt: Receipt) -> Person:
    """Moodle's numbers change with each assignment and names prove nothing, so its students keep their folder's ID."""
    facts = {} if receipt.is_anonymous else _facts(receipt)
    number = facts.get(receipt.lms) if receipt.lms in STABLE else ""
    return Person.of(facts | {"id": f"{receipt.lms}_{number}" if number else student})


def _described(line: Line) -> Person:
    return Person.of(line | {"id": line.get("email") or line.get("number") or line.get("name", "")})
