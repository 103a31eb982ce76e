"""Take the roster from an LMS's sheet or a plain list, or update it. What the instructor has typed always stands."""

import json
from collections import Counter, defaultdict
from contextlib import suppress

from ...core.files import write
from ...core.stored import has_type
from ..reports.sheets import people_in, tables
from ..roster import FORMAT, IDENTIFIERS, Index, Line, Person, Roster, in_order, plain
from .lms_names import safe_name

Given = dict[str, dict[str, list[str]]]  # for each ID and column, what sheets have said so far


def update(roster: Roster, data: bytes, assignment: str | None = None) -> dict[str, list[str]]:
    """Add a sheet to the roster and save it. Its groups are `assignment`'s, if given. Returns what happened to whom."""
    told: dict[str, list[str]] = defaultdict(list)
    given, lines = _given(roster), _read(data, roster)
    if assignment and not any(line.get("group") for line in lines):
        raise ValueError("The sheet names no groups, which is all that --assignment is for. Leave it out.")
    column = f"group {assignment}".casefold() if assignment else "group"
    present = {person.id for person in roster.listed}
    gone = [{"id": id} | {c: "; ".join(v) for c, v in said.items()} for id, said in given.items() if id not in present]
    deleted = _matches(lines, Index([*map(Person.of, gone)]))
    matches, new = _matches(lines, roster.index), []
    claims = Counter(found[0] for found in matches if len(found) == 1)
    for line, found, ghosts in zip(lines, matches, deleted, strict=True):
        cells = {column if title == "group" else title: value for title, value in line.items() if title != "id"}
        if len(found) == 1 and claims[found[0]] == 1:
            _merge(found[0], cells, given.setdefault(found[0].id, {}), told)
        elif found:
            heading = "Not taken, as it is unclear who is meant (give each an e-mail address or login in both files)"
            told[heading].append(f"{_shown(line)} ({' or '.join(person.id for person in found)})")
        elif ghosts:
            told["Not added again, as you deleted them"].append(_shown(line))
        else:
            new.append((line, cells))
    for id, (_, cells) in zip(_ids([line for line, _ in new], [*present, *given]), new, strict=True):
        roster.lines.append({"id": id} | cells)
        given[id] = {title: [value] for title, value in cells.items()}
        told["Added"].append(id)
    named = {person for found in matches for person in found}
    if absent := [person.id for person in roster.people if person not in named]:
        told["Not in this sheet, and kept (type anything under 'dropped' for those who have left)"] = absent
    roster.save(roster.lines)
    write(roster.path.with_name("roster-given.json"), json.dumps({"format": FORMAT, "given": given}))
    return told


def _given(roster: Roster) -> Given:
    """Without this record every cell counts as typed by hand, and none is changed."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads(roster.path.with_name("roster-given.json").read_bytes())
        return (
            stored["given"] if roster.lines and stored["format"] == FORMAT and has_type(stored["given"], Given) else {}
        )
    return {}


def _read(data: bytes, roster: Roster) -> list[Line]:
    for rows, _, _ in tables(data):
        lines = [line for line in people_in(rows).values() if line.keys() - {"moodle", "group"}]
        if lines := lines or _groups([row for row in rows if any(map(str.strip, row))], roster.index):
            # A line that is there twice is one student, unless it is only a name.
            keys = [k if line.keys() <= {"name", "group"} else tuple(line.items()) for k, line in enumerate(lines)]
            return list(dict(zip(keys, lines, strict=True)).values())
    raise ValueError(
        "The sheet names no students. Give the CSV file as the LMS downloads it, or one whose first row has titles "
        "such as name, login, email, number and group."
    )


def _groups(rows: list[list[str]], index: Index) -> list[Line]:
    """MarkUs's groups have no titles: each row is a group's name, and then its members' logins."""
    lines = [{"login": login.strip(), "group": row[0].strip()} for row in rows for login in row[1:] if login.strip()]
    known = [line for line in lines if index.having("any", line["login"])]
    return known if len(known) > len(lines) / 2 else []


def _matches(lines: list[Line], index: Index) -> list[list[Person]]:
    """Who each line could be. A value that several lines share, such as a number of 0, identifies nobody."""
    uses = Counter((column, plain(value)) for line in lines for column, value in line.items())
    own = [{c: v for c, v in line.items() if c == "name" or uses[c, plain(v)] == 1} for line in lines]
    return [index.matching(line) for line in own]


def _merge(person: Person, cells: Line, given: dict[str, list[str]], told: dict[str, list[str]]) -> None:
    """A sheet's value is offered once. It fills a blank, or replaces an earlier sheet's, but never the instructor's."""
    for column, value in cells.items():
        same = in_order if column == "name" else plain
        old, before = person.cells.get(column, ""), [*map(same, given.setdefault(column, []))]
        if same(value) in before:
            continue
        if column.startswith("group") and old and same(old) != same(value) and (column == "group" or not before):
            heading = "Kept in their group (if groups have changed, say for which assignment with --assignment)"
            told[heading].append(person.id)
            continue
        given[column].append(value)
        if same(value) in map(same, [old, *person.values(column)]):
            continue
        if not old or column in ("moodle", "also"):
            person.cells[column] = "; ".join([*person.values(column), value])
            continue
        if same(old) in before:
            person.cells[column], value = value, old
            told["Changed"].append(f"{person.id} ({column}: {person.cells[column]}, was {old})")
        else:
            told["Kept as you typed it"].append(f"{person.id} ({column}: {old}, not {value})")
        if column in ("name", *IDENTIFIERS):  # work may yet come under the other
            person.cells["also"] = "; ".join([*person.values("also"), value])


def _ids(lines: list[Line], taken: list[str]) -> list[str]:
    """The login, or the next best thing. Those who would share an ID are all numbered, so none passes for another."""
    wanted = []
    for line in lines:
        choices = (line.get(column, "") for column in ("id", "login", "email", "number", "github", "name", "also"))
        wanted.append(safe_name(next(filter(None, choices), f"canvas_{line.get('canvas')}").partition("@")[0]))
    uses, used, ids = Counter(id.casefold() for id in wanted), {id.casefold() for id in taken}, []
    for id in wanted:
        options = [id] * (uses[id.casefold()] == 1) + [f"{id}-{k + 1}" for k in range(len(used) + 1)]
        ids.append(next(option for option in options if option.casefold() not in used))
        used.add(ids[-1].casefold())
    return ids


def _shown(line: Line) -> str:
    return line.get("name") or next(iter(line.values()))
