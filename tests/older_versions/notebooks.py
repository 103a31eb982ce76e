"""Run notebooks in the older environment, from a folder that holds the lectures' Colab copies."""

import re
import sys
from contextlib import closing
from copy import deepcopy
from difflib import unified_diff
from importlib.metadata import distributions
from pathlib import Path

import nbformat
from nbclient import NotebookClient

NUMBER = re.compile(r"(-?\d+\.\d+)")


def run(notebook):
    client = NotebookClient(deepcopy(notebook), timeout=600, allow_errors=True, coalesce_streams=True)
    return client.execute()


def shown(cell):
    """A cell's outputs as text. A picture is only named, since its pixels depend on matplotlib's version."""
    lines = []
    for output in cell.get("outputs", []):
        if output.output_type == "error":
            lines.append(f"{output.ename}: {output.evalue}")
        elif output.output_type == "stream":
            lines.append(f"{output.name}: {output.text}")
        else:
            for kind, value in sorted(output.data.items()):
                if kind.startswith("image/"):
                    lines.append(kind)
                elif kind.startswith("text/"):
                    lines.append(re.sub(r"base64,[\w+/=]+", "", value))
    return "\n".join(lines)


def agree(stored, fresh):
    """Whether the words are the same, and the decimals too, but for a tie that is rounded the other way."""
    ours, theirs = NUMBER.split(stored), NUMBER.split(fresh)
    return ours[::2] == theirs[::2] and all(
        abs(float(a) - float(b)) < 1.5 * 10 ** -len(a.partition(".")[2]) and (a == b or len(a.partition(".")[2]) > 2)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def install():
    """The first cell must add what is lacking and change nothing, and the same kernel must then find the package."""

    def versions():
        return {(each.name.lower().replace("_", "-"), each.version) for each in distributions()}

    before, notebook = versions(), nbformat.read("00-start-here.ipynb", 4)
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"][:2]
    said = [shown(cell) for cell in run(notebook).cells]
    print(f"Python {sys.version.split()[0]}; added", *sorted(name for name, _ in versions() - before))
    if said != ["stdout: Ready.\n", ""]:
        yield "\n".join(said)
    yield from (f"{name} was replaced" for name, _ in before - versions())
    yield from (f"{name} is there" for name, _ in versions() if name in ("jupyterlab", "nbgrader", "sqlalchemy", "nh3"))


def lectures(pattern="*"):
    for path in sorted(Path().glob(f"{pattern}.ipynb")):
        stored = nbformat.read(path, 4)
        for old, new in zip(stored.cells[1:], run(stored).cells[1:], strict=True):
            free = {"nbval-ignore-output", "skip-execution"} & {*old.metadata.get("tags", [])}
            failed = any(output.output_type == "error" for output in new.get("outputs", []))
            if not agree(shown(old), shown(new)) and (failed or not free):
                lines = unified_diff(shown(old).splitlines(), shown(new).splitlines(), "stored", "fresh", n=0)
                yield "\n".join([f"{path.name}, cell {old.id}:", *(line.strip()[:300] for line in lines)])


def solutions(folder):
    """They are stored without outputs. So each must run in silence on stderr, and earn every mark."""
    from stad57.study.notebook_file import read_notebook
    from stad57.study.runner.pool import Limits, Pool, Setup

    warm = "from stad57 import *", "import matplotlib.pyplot, scipy.stats"
    with closing(Pool(Setup(Limits(120), imports=warm, folder=str(Path.cwd())))) as pool:
        for path in sorted(Path(folder).glob("*/*.ipynb")):
            with pool.notebook({}) as runner:
                for cell in (cell for cell in read_notebook(path) if cell.kind == "code"):
                    outputs = runner.run(cell.source, "student")["outputs"]
                    wrong = any("ename" in output or output.get("name") == "stderr" for output in outputs)
                    if cell.tag.endswith("-test"):
                        wrong |= "✓" not in str(outputs) or any(o["output_type"] == "execute_result" for o in outputs)
                    if wrong:
                        yield f"{path.name}, cell {cell.label}: {str(outputs)[:600]}"


if __name__ == "__main__":
    faults = 0
    for fault in {"install": install, "lectures": lectures, "solutions": solutions}[sys.argv[1]](*sys.argv[2:]):
        print(fault, flush=True)
        faults += 1
    sys.exit(bool(faults))
