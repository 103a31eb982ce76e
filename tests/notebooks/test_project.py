"""The project template carries a student's own file from start to finish."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

from stad57 import ARMA, load
from tests.course import ROOT, read


def messy_workbook(path):
    """A title, newest first, months as words, a currency sign, a gap and a footnote."""
    book = openpyxl.Workbook()
    rows = [[month.strftime("%B %Y"), f"${100 * value:,.2f}"] for month, value in load("AirPassengers").items()]
    rows[40][1] = "NA"
    for row in [["Ticket sales"], [], ["Month", "Sales ($)"], *rows[::-1], [], ["Source: the accounts office"]]:
        book.active.append(row)
    book.save(path)


def yearly_csv(path):
    walk = pd.Series(np.cumsum(ARMA([0.4]).simulate(90, 1)), pd.RangeIndex(1930, 2020, name="Jahr"), name="Höhe")
    walk.round(2).to_csv(path, sep=";", decimal=",", encoding="cp1252")


@pytest.mark.parametrize(
    "name, write, regressors, first",
    [
        ("ventes été.xlsx", messy_workbook, 'ts.step_at(y, "1954-02", ahead=STEPS)', "1961-01"),
        ("a.csv", yearly_csv, "None", "2020"),
    ],
)
def test_the_template_runs_on_a_students_file(tmp_path, name, write, regressors, first):
    write(tmp_path / name)
    notebook = read(ROOT / "exercises/project/project.ipynb")
    for cell in notebook.cells:
        cell.source = cell.source.replace('FILE = ""', f"FILE = {name!r}")
        cell.source = cell.source.replace("REGRESSORS = None", f"REGRESSORS = {regressors}")
    suggested = re.findall(r"`(ts\.\w+\(.*?)`", notebook.cells[-1].source)
    assert len(suggested) == 3
    kept = f"assert bool(final.regressors) == {regressors != 'None'}"
    notebook.cells.append(new_code_cell("\n".join([*suggested, kept])))
    NotebookClient(notebook, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert f"\n{first} " in notebook.cells[-5].outputs[-1].data["text/plain"]
