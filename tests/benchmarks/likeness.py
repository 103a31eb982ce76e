"""How many copies the class report finds in made-up classes, and how many honest pairs it lists.

python -m tests.benchmarks.likeness [--lab 04] [--classes 20]
"""

import argparse
import time
from collections import Counter

from stad57.classroom.course import Course
from stad57.classroom.likeness.in_class import handed_out
from stad57.classroom.likeness.pairs import alike_pairs
from stad57.classroom.likeness.phrases import phrases
from tests.classroom.likeness.made_up import COPIES, made_up_class
from tests.course import ROOT


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lab", default="04")
    parser.add_argument("--classes", type=int, default=20)
    options, course = parser.parse_args(), Course(ROOT)
    assignment = course.assignment(lab := course.find(options.lab))
    for size, copiers in ((20, 2), (100, 4), (300, 8)):
        planted, found, honest, seconds = Counter(), Counter(), 0, 0
        for seed in range(options.classes):
            work, copied = made_up_class(lab, size, seed, copiers)
            phrases.cache_clear()  # as in a new process
            start = time.process_time()
            listed = {(pair.first, pair.second) for pair in alike_pairs(work, handed_out(course, assignment))}
            seconds += (time.process_time() - start) / options.classes
            planted.update(copied.values())
            found.update(copied[pair] for pair in listed & copied.keys())
            honest += len(listed - copied.keys())
        rates = ", ".join(f"{kind} {found[kind]}/{planted[kind]}" for kind in COPIES)
        print(f"{size} students: {rates}; {honest / options.classes:.2f} honest pairs a class; {seconds:.2f} s of CPU")


if __name__ == "__main__":
    main()
