"""`stad57 grade` against nbgrader's `autograde` and `generate_feedback`, on the same undamaged submissions.

python tests/benchmarks/grading.py [--sizes 30 300] [--stock 30 300] [--assignment 07 14]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from stad57.classroom.course import Course
from stad57.classroom.demo import scratch_course, typical
from stad57.classroom.grade.class_marks import class_marks
from stad57.classroom.release import release
from stad57.core.files import write
from stad57.study.launch import put_scripts_on_path

ROOT = Path(__file__).parents[2]


def family_megabytes(process):
    """The memory of a process and its children, with pages that they share counted once where the system can tell."""
    total = 0
    with suppress(psutil.Error):
        for member in [process, *process.children(recursive=True)]:
            with suppress(psutil.Error):
                memory = member.memory_full_info()
                total += getattr(memory, "pss", memory.rss)
    return total / 1e6


def measure(folder, commands):
    """Wall seconds and peak megabytes."""
    start, peak = time.perf_counter(), 0
    for command in commands:
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = psutil.Popen([sys.executable, "-m", *command], cwd=folder, **quiet)
        while process.poll() is None:
            peak = max(peak, family_megabytes(process))
            time.sleep(0.25)
        if process.returncode:
            sys.exit(f"{' '.join(command)} failed.")
    return time.perf_counter() - start, peak


def run(name, size, commands):
    """Grade a fresh course. Returns the seconds, the megabytes, and every cell's mark."""
    with tempfile.TemporaryDirectory() as folder:
        course = scratch_course(Course(ROOT), name, Path(folder))
        release(course, assignment := course.assignment(name))
        for number in range(size):
            path = course.folder("submitted", name, f"student-{number:03}") / f"{assignment.notebook}.ipynb"
            write(path, json.dumps(typical(course, assignment, number)))
        return *measure(folder, commands), {row.student: row.scores for row in class_marks(course, assignment)}


def compare(name, sizes, stock_sizes):
    print(f"{name} on {os.cpu_count()} cores")
    for size in sizes:
        seconds, peak, marks = run(name, size, [["stad57", "grade", name]])
        print(f"{size:4} submissions  stad57   {seconds:7.1f} s  {peak:5.0f} MB", flush=True)
        if size in stock_sizes:
            stock = [["nbgrader", "autograde", name], ["nbgrader", "generate_feedback", name]]
            their_seconds, their_peak, their_marks = run(name, size, stock)
            same = sum(marks[student] == their_marks.get(student) for student in marks)
            print(f"{size:4} submissions  nbgrader {their_seconds:7.1f} s  {their_peak:5.0f} MB", end="  ")
            print(f"{their_seconds / seconds:.1f} times as long; identical marks for {same} of {size}", flush=True)


def main():
    put_scripts_on_path()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[30, 300], help="the class sizes to grade")
    parser.add_argument("--stock", type=int, nargs="*", default=[30], help="those that nbgrader grades too")
    parser.add_argument("--assignment", nargs="+", default=["07"])
    options = parser.parse_args()
    for name in map(Course(ROOT).find, options.assignment):
        compare(name, options.sizes, options.stock)


if __name__ == "__main__":
    main()
