"""Run text as a kernel runs cells: in one namespace, each filed with `linecache`."""

import linecache
from itertools import count

_numbers = count()


def run_cells(*cells):
    namespace = {"__name__": "__main__"}
    for cell in cells:
        name = f"<cell-{next(_numbers)}>"
        linecache.cache[name] = (len(cell), None, cell.splitlines(keepends=True), name)
        exec(compile(cell, name, "exec"), namespace)
    return namespace
