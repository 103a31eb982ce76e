"""Open nbgrader's gradebook, and keep its record of an assignment's cells in step with the source."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from nbgrader import api, dbutil, utils
from sqlalchemy import create_engine, make_url, text
from sqlalchemy.exc import DatabaseError

from ..course import Assignment, Course


@contextmanager
def open_gradebook(course: Course) -> Iterator[api.Gradebook]:
    url = make_url(course.layout.db_url)
    if url.drivername == "sqlite" and url.database and not os.path.exists(url.database):
        _create(Path(url.database))
    try:
        with api.Gradebook(course.layout.db_url, course.layout.course_id) as book:
            yield book
    except DatabaseError as error:
        raise OSError(
            f"The gradebook cannot be used ({error.orig}). Close whatever else is writing to it, "
            "or restore it from a copy, and run the command again."
        ) from error


def _create(path: Path) -> None:
    """Make an empty gradebook in one step. nbgrader's own way needs the `alembic` program to be on PATH."""
    from alembic.script import ScriptDirectory

    partial = path.with_name(f"{path.name}.{os.getpid()}")
    engine = create_engine(f"sqlite:///{partial}")
    with engine.begin() as connection:
        connection.execute(text("PRAGMA synchronous = OFF"))
        api.Base.metadata.create_all(connection)
        connection.execute(text("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)"))
        version = ScriptDirectory(dbutil.ALEMBIC_DIR).get_current_head()
        connection.execute(text("INSERT INTO alembic_version VALUES (:version)"), {"version": version})
    engine.dispose()
    if path.exists():  # another command got there first
        partial.unlink()
    else:
        partial.rename(path)


def register(book: api.Gradebook, assignment: Assignment) -> api.Notebook:
    """Record the assignment's cells. Unlike nbgrader's `SaveCells`, this can add or drop one after work is marked."""
    entry = book.update_or_create_assignment(assignment.name)
    for old in [other for other in entry.notebooks if other.name != assignment.notebook]:
        old.name = assignment.notebook  # the file was renamed, and its marks go with it
    kernelspec = json.dumps(assignment.master.metadata.get("kernelspec", {}))
    notebook = book.update_or_create_notebook(assignment.notebook, assignment.name, kernelspec=kernelspec)
    rows = [*notebook.grade_cells, *notebook.solution_cells, *notebook.task_cells, *notebook.source_cells]
    existing = {(type(row), row.name): row for row in rows}
    for kind, name, columns in _rows(assignment):
        row = existing.pop((kind, name), None)
        if row is None:
            book.db.add(row := kind(name=name, notebook=notebook, **columns))
            for submitted in notebook.submissions:
                book.db.add_all(blanks(row, submitted))
        for column, value in columns.items():
            setattr(row, column, value)
    for row in existing.values():
        _drop(book, row)
    book.db.commit()
    return notebook


def blanks(cell: Any, submitted: api.SubmittedNotebook) -> Iterator[Any]:
    """The empty mark and comment that one student's copy of a cell needs."""
    if isinstance(cell, api.GradeCell | api.TaskCell):
        yield api.Grade(cell=cell, notebook=submitted)
    if isinstance(cell, api.SolutionCell | api.TaskCell):
        yield api.Comment(cell=cell, notebook=submitted)


def _rows(assignment: Assignment) -> Iterator[tuple[type, str, dict[str, Any]]]:
    for cell in assignment.master.cells:
        tags = cell.metadata.get("nbgrader", {})
        marked = {"max_score": float(tags.get("points", 0)), "cell_type": cell.cell_type}
        if utils.is_grade(cell):
            yield api.GradeCell, tags["grade_id"], marked
        if utils.is_task(cell):
            yield api.TaskCell, tags["grade_id"], marked
        if utils.is_solution(cell):
            yield api.SolutionCell, tags["grade_id"], {}
        if utils.is_solution(cell) or utils.is_locked(cell) or utils.is_task(cell):
            source = {"source": cell.source, "locked": utils.is_locked(cell), "checksum": tags.get("checksum")}
            yield api.SourceCell, tags["grade_id"], source | {"cell_type": cell.cell_type}


def _drop(book: api.Gradebook, cell: Any) -> None:
    grades = book.db.query(api.Grade).filter_by(cell_id=cell.id).all()
    comments = book.db.query(api.Comment).filter_by(cell_id=cell.id).all()
    if any(g.manual_score is not None or g.extra_credit for g in grades) or any(c.manual_comment for c in comments):
        raise ValueError(
            f"The cell '{cell.name}' has marks or comments entered by hand, but is no longer in the source. "
            "Give it back its ID, or clear them first, with stad57 mark or in the formgrader."
        )
    for row in (*grades, *comments, cell):
        book.db.delete(row)
