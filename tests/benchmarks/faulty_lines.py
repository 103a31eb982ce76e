"""How often `check` tells a wrong answer its cause or its faulty line, and how soon.

python -m tests.benchmarks.faulty_lines [answers.json] [--show]

The file lists answers, each with its `problem`, `source`, `setup` (an earlier cell), `right`, `faulty_lines` and
`cause`. Those in student_answers.json are made up and model-labelled, and were written without sight of the checker.
Lines are scored against the labels. Whether a named mistake is the true cause takes a reader: see --show.
"""

import argparse
import json
import re
import time
from collections import Counter
from contextlib import redirect_stdout
from io import StringIO
from pathlib import Path

import numpy as np

from stad57 import check
from stad57.checks.reply import CheckFailed
from tests.checks.code.notebook import run_cells

SETUP = "import numpy as np, pandas as pd, scipy.linalg, scipy.optimize, scipy.stats"


def reply(answer):
    """The failure, if there is one, and the processor seconds that it took."""
    function = run_cells(SETUP, answer["setup"], answer["source"])[answer["problem"]]
    start, failure = time.process_time(), None
    try:
        with redirect_stdout(StringIO()):
            check(function, answer["problem"])
    except CheckFailed as caught:
        failure = caught
    return failure, time.process_time() - start


def blamed(failure):
    """The lines that a reply points at, apart from the one that crashed."""
    return {int(number) for number in re.findall(r"(?m)^  line (\d+)", str(failure))}


def score(answer, failure):
    if answer["right"] or failure is None:
        return f"{'right' if answer['right'] else 'WRONG'}, {'accepted' if failure is None else 'REJECTED'}"
    faulty, crashed_at = set(answer["faulty_lines"]), re.search(r"(?m)^  at line (\d+)", str(failure))
    if lines := blamed(failure):
        return "faulty line" if lines <= faulty else "faulty line and another" if lines & faulty else "ANOTHER LINE"
    if failure.mistake or failure.outcome == "delegated":
        return "cause named"
    return "crashed on the faulty line" if crashed_at and int(crashed_at[1]) in faulty else "NEITHER"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("path", nargs="?", type=Path, default=Path(__file__).with_name("student_answers.json"))
    parser.add_argument("--show", action="store_true", help="print each answer with its reply")
    options = parser.parse_args()
    scores, seconds = Counter(), []
    for number, answer in enumerate(json.loads(options.path.read_text(encoding="utf-8"))):
        failure, taken = reply(answer)
        scores[verdict := score(answer, failure)] += 1
        seconds += [taken] * (not answer["right"])
        if options.show:
            print(f"=== {number} {verdict}, {taken:.2f} s. {answer.get('faulty_lines')} {answer.get('cause')}")
            print(answer["source"], failure or "✓", sep="")
    for verdict, count in scores.most_common():
        print(f"{count:4}  {verdict}")
    slow = sum(taken > 3 for taken in seconds)
    print(f"{len(seconds)} wrong: median {np.median(seconds):.2f} s, longest {max(seconds):.2f} s, {slow} over 3 s")


if __name__ == "__main__":
    main()
