"""Answer cells that are forms to fill in, such as `answer = dict(phi=...)`, and so need no "YOUR CODE HERE"."""

import re
from typing import Any

from nbformat import NotebookNode
from nbgrader.preprocessors import ClearSolutions


class ClearSolutionsAndForms(ClearSolutions):
    """In a cell with the tag "form", the solution is removed and nothing takes its place."""

    def preprocess_cell(self, cell: NotebookNode, resources: Any, cell_index: int) -> tuple[NotebookNode, Any]:
        if "form" in cell.metadata.get("tags", ()):
            begin, end = map(re.escape, (self.begin_solution_delimeter, self.end_solution_delimeter))
            form, found = re.subn(rf"(?ms)^[^\n]*{begin}.*?{end}[^\n]*\n?", "", cell.source)
            if found and not re.search(begin, form):  # anything else is for nbgrader to clear, or to refuse
                cell.source = form.rstrip()
                return cell, resources
        return super().preprocess_cell(cell, resources, cell_index)
