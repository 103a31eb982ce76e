"""A student works in Colab and is marked elsewhere, so both must draw the same problems.

`draws.py N` prints N students' problems. `draws.py N PYTHON` compares them with those that the other Python draws.
"""

import hashlib
import json
import subprocess
import sys

import numpy as np
import pandas as pd

from stad57.checks.exercises.exercise import all_exercises


def plain(value):
    """A key as JSON can hold it. A fitted model is its coefficients."""
    if isinstance(value, dict):
        return [[name, plain(item)] for name, item in value.items()]
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.DataFrame):
        return plain(np.asarray(value).tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, str | int | float | None):
        return value
    return plain(value.coef) if hasattr(value, "coef") else str(value)


def draws(students):
    for name, exercise in all_exercises().items():
        for student in range(students if exercise.is_personal else 1):
            task = exercise.task(str(1_004_000_000 + 7919 * student))
            series = None if task.series is None else task.series.to_csv(float_format="%.9g", lineterminator="\n")
            fields = {
                "text": task.text,
                "printout": task.printout,
                "series": series and hashlib.sha256(series.encode()).hexdigest(),
                "options": [[part.label, *part.options().values()] for part in task.named_parts.values()],
                "key": plain(task.key),
            }
            yield from ((f"{name}, student {student}, {field}", value) for field, value in fields.items())


def same(ours, theirs):
    """Keys may differ by a fiftieth of the least that the marking forgives."""
    if isinstance(ours, list) and isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(same, ours, theirs))
    if isinstance(ours, float) and isinstance(theirs, float):
        return np.isclose(ours, theirs, rtol=4e-5, atol=1e-5, equal_nan=True)
    return ours == theirs


if __name__ == "__main__":
    ours = dict(draws(int(sys.argv[1])))
    if len(sys.argv) == 2:
        print(json.dumps(ours))
    else:
        theirs = json.loads(subprocess.check_output([sys.argv[2], __file__, sys.argv[1]]))
        different = [name for name in theirs if not same(ours[name], theirs[name])]
        for name in different:
            print(f"{name}:\n  older: {str(ours[name])[:600]}\n  newer: {str(theirs[name])[:600]}")
        print(f"{len(theirs) // 5} problems compared")
        sys.exit(bool(different))
