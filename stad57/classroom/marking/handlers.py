"""The marking page and its requests, as an extension of Jupyter's server. Every one needs the server's token."""

import asyncio
import getpass
import math
import mimetypes
import secrets
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import asdict, replace
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

from jinja2 import ChoiceLoader, PackageLoader
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler, JupyterHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from markupsafe import Markup
from nbformat import NotebookNode
from sqlalchemy.exc import DatabaseError
from tornado import web
from tornado.iostream import StreamClosedError

from ...core.wording import counted
from ..course import Assignment, tag_of
from ..grade.class_marks import Row, class_marks
from ..grade.records import Result
from ..reports import pages
from ..reports.class_report import publish
from ..reports.feedback import graded_work
from ..sanitise import to_html
from .review import Review
from .rubric import Item, Mark, Rubric
from .store import Conflict, Entry, Store

TEMPLATES = pages.PAGES.overlay(
    loader=ChoiceLoader([PackageLoader(__package__, "page"), PackageLoader(pages.__name__)])
)
POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
POLICY += "img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
PICTURES = ("image/png", "image/jpeg", "image/gif")
ASSETS = {"css": "text/css", "js": "text/javascript"}
Reply = dict[str, Any]


class Base(JupyterHandler):
    auth_resource = "contents"
    content_security_policy = POLICY

    @property
    def stores(self) -> dict[str, Store]:
        return self.settings["stad57_marking"]

    @property
    def review(self) -> Review:
        return self.settings["stad57_review"]

    def store(self, tag: str) -> Store:
        if tag not in self.stores:
            raise web.HTTPError(404, "This assignment has no such written question.")
        return self.stores[tag]

    def entry(self, tag: str, key: str) -> Entry:
        if not (entries := self.store(tag).read([key])[1]):
            raise web.HTTPError(404, "This student is no longer in the gradebook.")
        return entries[0]


class Start(Base):
    @web.authenticated
    @authorized
    def get(self) -> None:
        unfinished = (tag for tag, store in self.stores.items() if any(e.is_waiting for e in store.read()[1]))
        tag = next(unfinished, "" if self.review.waiting() else next(iter(self.stores), ""))
        self.redirect(url_path_join(self.base_url, "mark", f"{quote(tag)}/" if tag else "review"))


class Page(Base):
    @web.authenticated
    @authorized
    def get(self, tag: str) -> None:
        store, marker = self.store(tag), ""
        with suppress(OSError, KeyError):  # a container's user may have no name
            marker = getpass.getuser()
        question = store.question
        page = TEMPLATES.get_template("mark.html").render(
            name=store.submissions.assignment.name,
            question=question,
            questions=[other.question for other in self.stores.values()],
            to_review=len(self.review.waiting()),
            asked=Markup(to_html(question.asked, question.pictures)),
            model=Markup(to_html(question.model, question.pictures)),
            facts={"xsrf": self.xsrf_token.decode(), "cell": store.cell, "points": question.points, "marker": marker},
        )
        self.finish(page)


class ReviewPage(Base):
    """The class, or one student's work beside a form for the marks of its tests."""

    @web.authenticated
    @authorized
    def get(self) -> None:
        self.show()

    @web.authenticated
    @authorized
    def post(self) -> None:
        student, field = self.get_query_argument("student", strip=False), self.get_body_argument
        before = [row.student for row in self.review.waiting()]
        try:
            typed = {tag: field(f"mark-{tag}") for tag in self.review.tests}
            self.review.save(student, field("seen"), typed, flagged=bool(field("flag", "")))
        except (Conflict, ValueError, OSError) as error:
            self.set_status(409 if isinstance(error, Conflict) else 400)
            return self.show(str(error))
        following = before[before.index(student) + 1 :] if student in before else []
        return self.redirect("review" + (f"?student={quote(following[0])}" if following else ""), status=303)

    def show(self, trouble: str = "") -> None:
        review, student = self.review, self.get_query_argument("student", "", strip=False)
        rows = class_marks(review.course, review.assignment)
        read = {row.student: row for row in rows if row.score is not None}
        if student and student not in read:
            raise web.HTTPError(404, "This student has no graded work.")
        page = TEMPLATES.get_template("review.html").render(
            name=review.assignment.name,
            questions=[store.question for store in self.stores.values()],
            waiting=[row for row in rows if review.is_waiting(row)],
            unread=[row for row in rows if row.score is None],
            others=[row for row in read.values() if not review.is_waiting(row)],
            trouble=trouble,
            **(self.work_of(read[student]) if student else {"row": None}),
        )
        self.finish(page)

    def work_of(self, row: Row) -> Reply:
        course, assignment = self.review.course, self.review.assignment
        scores, version = self.review.read(row.student)
        folder = Path(course.layout.submitted_directory, row.student, assignment.name)
        form = {"tests": self.review.tests, "scores": scores, "version": version, "xsrf": self.xsrf_token.decode()}
        return {"row": row, "folder": folder, **form, **_notebook(graded_work(course, assignment, row)[0], assignment)}


class Asset(Base):
    @web.authenticated
    @authorized
    def get(self, name: str, kind: str) -> None:
        if not (path := files(__package__) / "page" / f"{name}.{kind}").is_file():
            raise web.HTTPError(404)
        self.set_header("Content-Type", f"{ASSETS[kind]}; charset=utf-8")
        self.finish(path.read_bytes())


class File(Base):
    """A file that came with a notebook. Only a picture or a PDF is opened in the browser; the rest are downloads."""

    content_security_policy = "frame-ancestors 'self'"  # the page's policy can block a browser's own viewer of PDFs

    @web.authenticated
    @authorized
    def get(self, tag: str, key: str, place: str) -> None:
        paths = self.store(tag).submissions.files(self.entry(tag, key).student)
        if int(place) >= len(paths):
            raise web.HTTPError(404)
        kind = mimetypes.guess_type(path := paths[int(place)])[0]
        if kind in (*PICTURES, "application/pdf"):
            self.set_header("Content-Type", kind)
        else:
            self.set_header("Content-Type", "application/octet-stream")
            self.set_attachment_header(f"file-{int(place) + 1}{path.suffix}")
        self.finish(path.read_bytes())


class Api(Base, APIHandler):
    """GET and POST requests go to the methods `get_ACTION` and `post_ACTION`."""

    @web.authenticated
    @authorized
    async def get(self, tag: str, action: str) -> None:
        await self.reply(getattr(self, f"get_{action}", None), tag)

    @web.authenticated
    @authorized
    async def post(self, tag: str, action: str) -> None:
        await self.reply(getattr(self, f"post_{action}", None), tag, self.get_json_body())

    async def reply(self, method: Callable[..., Awaitable[Reply]] | None, tag: str, *body: Any) -> None:
        if method is None:
            raise web.HTTPError(404)
        try:
            status, reply = 200, await method(self.store(tag), *body)
        except Conflict as conflict:
            status, reply = 409, {"message": str(conflict), **describe(self.store(tag))}
        except (DatabaseError, OSError) as error:
            status, reply = 503, {"message": f"The gradebook cannot be used ({getattr(error, 'orig', error)})."}
        except (ValueError, TypeError, KeyError, AttributeError, OverflowError) as error:
            status, reply = 400, {"message": str(error)}
        self.set_status(status)
        with suppress(StreamClosedError):  # the marker has left the page
            await self.finish(reply)

    async def get_class(self, store: Store) -> Reply:
        return describe(store)

    async def get_answer(self, store: Store) -> Reply:
        submissions, tag = store.submissions, store.question.tag
        entry = self.entry(tag, self.get_argument("id"))
        own, work = submissions.split(submissions.cells(entry.student), tag)
        html = TEMPLATES.get_template("answer.html").render(
            entry=entry,
            own=own,
            work=work,
            given=submissions.assignment.given,
            files=[(path, mimetypes.guess_type(path)[0] in PICTURES) for path in submissions.files(entry.student)],
            identifier=submissions.records.load(Result, entry.student).identifier,
        )
        return {"html": html}

    async def get_notebook(self, store: Store) -> Reply:
        cells = store.submissions.cells(self.entry(store.question.tag, self.get_argument("id")).student)
        return {"html": TEMPLATES.get_template("cells.html").render(_notebook(cells, self.review.assignment))}

    async def post_mark(self, store: Store, body: Reply) -> Reply:
        store.save(dict(body["seen"]), _mark(body["mark"]), body["start"], str(body["marker"])[:80])
        return describe(store, list(body["seen"]))

    async def post_preview(self, store: Store, body: Reply) -> Reply:
        return {"html": to_html(store.read([])[0].comment(_mark(body["mark"])))}

    async def post_item(self, store: Store, body: Reply) -> Reply:
        old, new = Item(**body["old"]) if body["old"] else None, None
        if (form := body["new"]) is not None:
            if not (comment := form["comment"].strip()):
                raise ValueError("An item needs a comment for the student.")
            blank = old or Item(f"own-{secrets.token_hex(4)}", 0, "", "")
            new = replace(blank, marks=_finite(form["marks"]), label=form["label"].strip(), comment=comment)
        followed, typed = store.change_item(old, new)
        return {"followed": followed, "typed": [entry.id for entry in typed], **describe(store)}

    async def post_start(self, store: Store, body: Reply) -> Reply:
        store.start_from(bool(body["adding"]))
        return describe(store)

    async def post_feedback(self, store: Store, body: Reply) -> Reply:
        return {"message": " ".join(await asyncio.to_thread(write_feedback, self.review, [*self.stores.values()]))}


def write_feedback(review: Review, stores: list[Store]) -> list[str]:
    """Bring the feedback, the report and the table of marks up to date, and say where things stand."""
    rows, trouble = publish(review.course, review.assignment)
    written = {entry.student for store in stores for entry in store.read()[1] if entry.is_waiting}
    left = "No written answer is left to mark."
    if written:
        left = f"Written answers are left to mark for {counted(len(written), 'student')}."
    if waiting := sum(map(review.is_waiting, rows)):
        left += f" {waiting} still to review."
    return [f"Wrote the feedback, report and marks of {counted(len(rows), 'student')}. {left}", *trouble]


def describe(store: Store, ids: list[str] | None = None) -> Reply:
    """The rubric, and all that the page needs to know of these answers or of everyone's, short of showing them."""
    rubric, entries = store.read(ids)
    return {"rubric": _rubric(rubric, store), "rows": [_row(entry) for entry in entries]}


def _notebook(cells: list[NotebookNode], assignment: Assignment) -> Reply:
    """What `cells.html` needs to show a whole notebook, without the text that came with the exercise."""
    given = assignment.given
    shown = [cell for cell in cells if cell.cell_type == "code" or not tag_of(cell) or cell.source not in given]
    return {"cells": shown, "given": given}


def _rubric(rubric: Rubric, store: Store) -> Reply:
    labels = {item.id: _typeset(item.label or item.comment) for item in rubric.items}
    items = [asdict(item) for item in rubric.items]
    return {"start": rubric.start, "items": items, "labels": labels, "outdated": rubric.text != store.question.rubric}


def _row(entry: Entry) -> Reply:
    answer = {key: getattr(entry.answer, key) for key in ("name", "digest", "blank", "doubtful")}
    facts = {key: getattr(entry, key) for key in ("id", "student", "score", "version", "changed", "standing", "extra")}
    return answer | facts | {"mark": asdict(entry.mark), "marker": entry.made["marker"] if entry.is_ours else None}


@lru_cache(maxsize=512)
def _typeset(text: str) -> str:
    return pages.PAGES.filters["inline"](" ".join(text.split()))


def _mark(sent: Reply) -> Mark:
    ticks = {key: 0.5 if share == 0.5 else 1 for key, share in sent["ticks"].items()}
    own = None if sent["own"] is None else _finite(sent["own"])
    note = sent["note"].encode("utf-8", "replace").decode()
    return Mark(bool(sent["marked"] or ticks or own is not None), ticks, own, note)


def _finite(value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ValueError("Marks must be a number.")
    return number


def _load_jupyter_server_extension(server: ServerApp) -> None:
    routes = {
        "/?": Start,
        "/review": ReviewPage,
        r"/(\w+)\.(css|js)": Asset,
        "/([^/]+)/": Page,
        r"/([^/]+)/file/(\w+)/(\d{1,5})": File,
        "/([^/]+)/(class|answer|notebook|mark|preview|item|start|feedback)": Api,
    }
    root = url_path_join(server.base_url, "mark")
    server.web_app.add_handlers(".*$", [(root + route, handler) for route, handler in routes.items()])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
