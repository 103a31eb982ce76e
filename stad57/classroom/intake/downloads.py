"""Read a download as a whole: which system packed it, who sent each file, and which attempt is the latest."""

import os
import re
from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path, PurePosixPath

import yaml

from ...core.files import PRISTINE
from ...data.reader.decoding import decode
from ..course import Assignment, Course
from .archives import Member
from .lms_names import BLACKBOARD, NAMINGS, Label, Sender, is_named_after, is_time, read_label, safe_name
from .refusals import Files

METADATA = "submission_metadata.yml"


class TwoReadings(ValueError):
    """The download's names fit each of `choices`."""

    def __init__(self, example: str, choices: list[str]) -> None:
        self.choices = choices
        self.question = f"Names such as {example!r} could come from {' or '.join(map(str.title, choices))}."
        flags = " or ".join(f"--lms {choice}" for choice in choices)
        super().__init__(f"{self.question} Nothing was filed. Say which, with {flags}.")


def read_download(
    members: list[Member], source: Path, course: Course, assignment: Assignment, lms: str | None
) -> dict[str, Files]:
    """Each sender's files. MarkUs's folders are named after logins and groups, and so need no reading."""
    members, wrapper = _unwrapped(members, source, assignment)
    others = set(course.names()) - {assignment.name}
    members = [m for m in members if len(m.parts) < 3 or m.parts[1] not in others]  # a copy of nbgrader's own layout
    systems = _systems(members) if lms is None else [lms] * (lms in NAMINGS)
    files = [(read_label(member.parts, systems), member) for member in members]
    if "blackboard" in systems:
        files = _blackboard(files)
    if "brightspace" in systems:
        files = _brightspace(files)
    if lms in (None, "gradescope"):
        files = _gradescope(files)
    if lms == "github" or (lms is None and not systems):
        files = _github(files, wrapper, source, sure=lms == "github")
    if files and lms not in (None, "plain", "markus", *(label.sender.lms for label, _ in files)):
        raise ValueError(f"Nothing in {source.name} is named as {str(lms).title()} names it. Leave out --lms.")
    senders: dict[str, Files] = defaultdict(list)
    for label, member in files:
        senders[label.sender.student].append((label, member))
    return {sender: _of_assignment(_latest(sent), assignment) for sender, sent in senders.items()}


def _unwrapped(members: list[Member], source: Path, assignment: Assignment) -> tuple[list[Member], str]:
    """Look inside a folder that wraps the whole class, but not inside the folder of a class of one."""
    wrapper = source.stem if source.is_file() else source.resolve().name
    while members and len({m.parts[0] for m in members}) == 1 and all(len(m.parts) > 1 for m in members):
        inner, name = [replace(member, parts=member.parts[1:]) for member in members], members[0].parts[0]
        senders = {read_label(m.parts).sender for m in inner if m.parts[-1].endswith(".ipynb")}
        a_class = len(senders) > 1 and not any(s.student.startswith(assignment.notebook) for s in senders)
        a_course = any(m.parts[:2] == ("exercises", assignment.name) for m in inner)
        packed = any(s.lms for s in senders) or any(m.parts == (METADATA,) for m in inner) or _slug(name, inner)
        if read_label(members[0].parts).sender.lms or not (packed or (source.is_file() and a_class and not a_course)):
            break
        members, wrapper = inner, name
    return members, wrapper


def _systems(members: list[Member]) -> list[str]:
    """The systems that named these files. One that explains only some of what another explains is a coincidence."""
    fits = {system: {m.parts for m in members if read_label(m.parts, [system]).sender.lms} for system in NAMINGS}
    fits = {system: paths for system, paths in fits.items() if paths and not any(paths < p for p in fits.values())}
    if fits.get("blackboard", ()) == fits.get("canvas"):
        senders = [
            {read_label(parts, [system]).sender for parts in fits[system]} for system in ("canvas", "blackboard")
        ]
        if len(senders[0]) == 1 < len(senders[1]):  # what Canvas would call the student is the assignment's title
            del fits["canvas"]
    for paths in fits.values():
        if (rivals := [system for system in fits if fits[system] & paths])[1:]:
            raise TwoReadings("/".join(min(paths)), rivals)
    return list(fits)


def _blackboard(files: Files) -> Files:
    """Each attempt's receipt has the student's name and login. Failing that, the title is what all names share."""
    stems = {label.sender.lms_id for label, _ in files if label.sender.lms == "blackboard"}
    title, names, receipts = re.sub("[^_]*$", "", os.path.commonprefix([*stems])), {}, set()
    for label, member in files:
        if label.sender.lms and (found := BLACKBOARD.fullmatch(member.parts[-1])) and not found["file"]:
            receipts.add(member)
            with suppress(ValueError):
                said = re.match(r"\s*[^:\n]+: *(.*?) *\(([^()\n]+)\)", decode(member.read()).text)
                if said and label.sender.lms_id.endswith(f"_{said[2]}"):
                    names[label.sender.lms_id], title = said[1], label.sender.lms_id.removesuffix(said[2])
    if not all(stem.startswith(title) for stem in stems):
        raise ValueError("These files come from more than one of Blackboard's assignments. Grade each by itself.")
    with_work = {(label.sender, label.attempt) for label, member in files if member not in receipts}

    def named(label: Label) -> Label:
        login, name = label.sender.lms_id.removeprefix(title), names.get(label.sender.lms_id, "")
        sender = Sender(safe_name(login), name, "blackboard", login, ((("login", login),),))
        return replace(label, sender=sender) if label.sender.lms == "blackboard" else label

    return [(named(at), m) for at, m in files if m not in receipts or (at.sender, at.attempt) not in with_work]


def _brightspace(files: Files) -> Files:
    packed = {(label.sender, label.box) for label, _ in files if label.sender.lms == "brightspace"}
    if len({sender.lms_id for sender, _ in packed}) < len(packed):
        raise ValueError(
            "Brightspace's names begin with the student's number and then the assignment's, but here one first number "
            "goes with several names or second numbers. Nothing was filed. Grade one assignment's download at a time, "
            "or give --lms plain to take each folder as a student."
        )
    return [(label, member) for label, member in files if member.parts != ("index.html",)]


def _gradescope(files: Files) -> Files:
    """Folders have only a number, which changes with each attempt. The metadata says whose each is."""
    if not (metadata := next((member for _, member in files if member.parts == (METADATA,)), None)):
        return files
    senders = {}
    try:
        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # which makes only text, lists and dictionaries
        for folder, entry in yaml.load(decode(metadata.read()).text, loader).items():
            columns = {"name": ":name", "number": ":sid", "email": ":email"}
            people = [{c: who.get(key, "").strip() for c, key in columns.items()} for who in entry[":submitters"]]
            key = "+".join(sorted(p["email"].casefold() or p["number"] or folder for p in people)) or folder
            name, members = " and ".join(p["name"] for p in people), tuple(tuple(p.items()) for p in people)
            senders[folder] = (
                Sender(safe_name(key), name, "gradescope", key, members),
                _iso(entry.get(":created_at", "")),
            )
    except (yaml.YAMLError, ValueError, AttributeError, KeyError, TypeError, RecursionError):
        raise ValueError(
            f"Gradescope's {METADATA} cannot be read, so nobody has a name. Export the submissions again."
        ) from None
    return [
        (
            replace(label, sender=found[0], attempt=found[1]) if (found := senders.get(member.parts[0])) else label,
            member,
        )
        for label, member in files
        if member is not metadata
    ]


def _iso(written: str) -> str:
    """Ruby's time as ISO text.

    >>> _iso("2026-10-05 21:05:00.861687000 Z")
    '2026-10-05T21:05:00+00:00'
    """
    text = re.sub(r"(?<=:\d\d)(\.\d+)? *", "", written)
    return datetime.fromisoformat(text).isoformat() if is_time(text) else ""


def _github(files: Files, wrapper: str, source: Path, sure: bool) -> Files:
    """Each repository is named after the assignment and then its owner or team."""
    members = [member for _, member in files]
    folders = {member.parts[0] for member in members if member.parts[1:]}
    shared = re.sub("[^-]*$", "", os.path.commonprefix([*folders]))
    cloned = shared and len(folders) > 1 and all((source / folder / ".git").exists() for folder in folders)
    if not ((slug := _slug(wrapper, members)) or sure or cloned):
        return files

    def named(label: Label, folder: str) -> Label:
        login = folder.removeprefix(slug or shared)
        return replace(label, sender=Sender(safe_name(login), "", "github", login, ((("github", login),),)))

    return [(named(label, member.parts[0]), member) for label, member in files if member.parts[1:]]


def _slug(wrapper: str, members: list[Member]) -> str:
    """The hw7- of hw7-submissions/hw7-LOGIN/, if that is how all the folders are named."""
    slug, folders = wrapper.removesuffix("submissions"), {member.parts[0] for member in members if member.parts[1:]}
    loose = any(len(member.parts) == 1 and member.parts[0].endswith(".ipynb") for member in members)
    named = wrapper.endswith("-submissions") and folders and all(folder.startswith(slug) for folder in folders)
    return slug if named and not loose else ""


def _latest(files: Files) -> Files:
    """The latest attempt that has a notebook, with whatever was handed in after it."""
    attempts = {label.attempt for label, _ in files}
    if len(attempts) == 1:
        return files
    if not all(map(is_time, attempts - {""})):
        raise ValueError(
            f"Which of these attempts by {files[0][0].sender.student} is the latest: {' or '.join(sorted(attempts))}? "
            "Nothing was filed. Download them again in English, or unzip them and delete the earlier ones."
        )
    order = sorted(attempts, key=lambda text: datetime.fromisoformat(text).timestamp() if text else float("inf"))
    whole = [order.index(label.attempt) for label, _ in files if label.file.lower().endswith((".ipynb", ".zip"))]
    kept = order[max(whole, default=-1) :]
    return [(label, member) for label, member in files if label.attempt in kept]


def _of_assignment(files: Files, assignment: Assignment) -> Files:
    names = of_assignment([label.file for label, _ in files], assignment)
    return [(replace(label, file=names[label.file]), member) for label, member in files if label.file in names]


def of_assignment(paths: Collection[str], assignment: Assignment) -> dict[str, str]:
    """Which of a student's files belong to the assignment, each with its path from the assignment's folder.

    Of a copy of the whole course, that is only the assignment's own folder, and any stray copy of its notebook.
    """
    homes = [re.match(rf"(.*/)?exercises/{re.escape(assignment.name)}/(?=[^/]+\.ipynb$)", path) for path in paths]
    home = min((found[0] for found in homes if found), key=len, default="")

    def is_wanted(path: PurePosixPath) -> bool:
        strayed = path.suffix == ".ipynb" and is_named_after(path.name, assignment.notebook)
        given = any(f"/{folder}/" in f"/{path}" for folder in ("lectures", "solutions", "backups", PRISTINE))
        return str(path).startswith(home) or (strayed and not given)

    return {path: path.removeprefix(home or f"{assignment.name}/") for path in paths if is_wanted(PurePosixPath(path))}
