"""Read `term.toml`: the time zone, the late policy and the weights. Nothing in it is ever ignored in silence."""

import math
import os
import re
import sys
import tomllib
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from difflib import get_close_matches
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from nbgrader.plugins import LateSubmissionPlugin
from nbgrader.preprocessors import AssignLatePenalties

from ...core.files import write
from ..course import Course

FORMAT, FILE = 1, "term.toml"
KINDS = {"labs": r"\d+-.*", "problem sets": r"\d+p-.*"}
Rule = tuple[str, Callable[[Any], bool]]


@dataclass(frozen=True)
class LatePolicy:
    percent_per_day: float = 0
    percent_of: str = "maximum"
    grace_minutes: float = 0
    cut_off_days: float | None = None

    @property
    def has_a_cost(self) -> bool:
        return self.percent_per_day > 0 or self.cut_off_days is not None


@dataclass(frozen=True)
class Group:
    name: str
    assignments: list[str]
    weight: float
    drop_lowest: int = 0


@dataclass(frozen=True)
class Policy:
    """A `zone` of None is this computer's. `plugin` is nbgrader's late plugin, if the instructor has set one."""

    zone: ZoneInfo | None = None
    late: LatePolicy = LatePolicy()
    missing: str = "zero"
    groups: list[Group] = field(default_factory=list)
    plugin: Any = None

    def to_utc(self, stamp: str, fold: int = 0) -> datetime:
        """ISO text as the gradebook keeps times. `fold=1` takes the later of an hour that the clocks repeat."""
        time = datetime.fromisoformat(stamp)
        aware = time if time.tzinfo else time.replace(tzinfo=self.zone, fold=fold)
        return aware.astimezone(UTC).replace(tzinfo=None)

    def local(self, utc: datetime) -> datetime:
        return utc.replace(tzinfo=UTC).astimezone(self.zone)

    def show(self, utc: datetime) -> str:
        time = self.local(utc)
        return f"{time:%a} {time.day} {time:%b %Y, %H:%M %Z}"


def read_policy(course: Course) -> Policy:
    path, plugin = course.root / FILE, _plugin(course)
    if not path.exists():
        return Policy(plugin=plugin)
    try:
        return _policy(tomllib.loads(path.read_text(encoding="utf-8-sig")), course, plugin)
    except ValueError as error:
        raise ValueError(f"{path} cannot be used. {error}{'.' * (str(error)[-1] not in '.?')}") from error


def start_policy(course: Course) -> bool:
    """Write the commented file if there is none. It names this computer's zone, so that travel changes no mark."""
    if (path := course.root / FILE).exists():
        return False
    text = Path(__file__).with_name(FILE).read_text(encoding="utf-8")
    name = os.environ.get("TZ") or os.path.realpath("/etc/localtime").partition("zoneinfo/")[2]
    with suppress(KeyError, ValueError, OSError):
        text = text.replace('timezone = ""', f'timezone = "{ZoneInfo(name).key}"')
    return write(path, text)


def _plugin(course: Course) -> Any:
    if str(course.root) not in sys.path:  # where nbgrader would find an instructor's own plugin
        sys.path.append(str(course.root))
    plugin = AssignLatePenalties(config=course.config).plugin_class(config=course.config)
    return None if type(plugin) is LateSubmissionPlugin and plugin.penalty_method == "none" else plugin


def _policy(stored: dict[str, Any], course: Course, plugin: Any) -> Policy:
    if stored.get("format") != FORMAT:
        raise ValueError(f"It must begin with format = {FORMAT}. A higher number needs a later stad57")
    section: Rule = "a section", lambda value: isinstance(value, dict)
    zone: Rule = "a name in quotes", lambda value: isinstance(value, str)
    _check(stored, "", format=_number(), timezone=zone, late=section, totals=section, groups=section)
    late, totals, groups = (stored.get(name, {}) for name in ("late", "totals", "groups"))
    spans = dict.fromkeys(["grace_minutes", "cut_off_days"], _number())
    _check(late, "[late]", percent_per_day=_number(100), percent_of=_one_of("maximum", "earned"), **spans)
    _check(totals, "[totals]", missing=_one_of("zero", "skip"))
    _check(groups, "[groups]", **dict.fromkeys(groups, section))
    if plugin and LatePolicy(**late).has_a_cost:
        raise ValueError("Its [late] and the late plugin in nbgrader_config.py would both take marks off. Keep one")
    found = [_group(name, table, course) for name, table in groups.items()]
    counted = [name for group in found for name in group.assignments]
    if twice := [name for name in counted if counted.count(name) > 1]:
        raise ValueError(f"{twice[0]} is in the groups twice. Count it once")
    return Policy(_zone(stored.get("timezone", "")), LatePolicy(**late), totals.get("missing", "zero"), found, plugin)


def _group(name: str, table: dict[str, Any], course: Course) -> Group:
    def is_list(value: Any) -> bool:
        return isinstance(value, str) or (isinstance(value, list) and all(type(x) in (str, int) for x in value))

    whole: Rule = "a whole number, 0 or more", lambda value: type(value) is int and value >= 0
    _check(table, f"[groups.{name}]", assignments=("a list of names", is_list), weight=_number(), drop_lowest=whole)
    if absent := [key for key in ("assignments", "weight") if key not in table]:
        raise ValueError(f"[groups.{name}] needs a line for {absent[0]}")
    names: list[str] = []
    for short in [listed] if isinstance(listed := table["assignments"], str) else map(str, listed):
        names += filter(re.compile(KINDS[short]).fullmatch, course.names()) if short in KINDS else [course.find(short)]
    return Group(name, names, table["weight"], table.get("drop_lowest", 0))


def _zone(name: str) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        raise ValueError(f"'{name}' is not a time zone.{_guess(name, available_timezones())}") from None


def _check(table: dict[str, Any], where: str, /, **rules: Rule) -> None:
    for key, value in table.items():
        if key not in rules:
            choices = f"{where or 'The top of the file'} takes {', '.join(rules)}"
            raise ValueError(f"'{key}' is not a setting there.{_guess(key, rules)} {choices}")
        if not rules[key][1](value):
            raise ValueError(f"{where} {key} must be {rules[key][0]}, not {value!r}".lstrip())


def _guess(word: str, choices: Collection[str]) -> str:
    return "".join(f" Did you mean {close}?" for close in get_close_matches(word, choices, n=1, cutoff=0.55))


def _number(most: float = math.inf) -> Rule:
    words = f"a number from 0 to {most}" if most < math.inf else "a number, 0 or more"
    return words, lambda value: type(value) in (int, float) and 0 <= value <= min(most, 1e6)


def _one_of(*choices: str) -> Rule:
    return " or ".join(f'"{choice}"' for choice in choices), lambda value: value in choices
