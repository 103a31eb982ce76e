"""Run lectures and store their outputs: `python -m tests.notebooks.refresh lectures/07-ar-estimation.ipynb`.

What is stored reads well with no kernel: each widget leaves its picture or text, and no state.
"""

import os
import sys

import nbformat
from nbclient import NotebookClient

WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(path):
    notebook = nbformat.read(path, 4)
    folder = {"metadata": {"path": os.path.dirname(path) or "."}}
    NotebookClient(
        notebook, resources=folder, record_timing=False, store_widget_state=False, coalesce_streams=True
    ).execute()
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec, "language_info": {"name": "python"}}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        refresh(argument)
