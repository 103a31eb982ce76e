"""A package that stands in for a large library on its first import."""

PART = "import time\nstart = time.process_time()\nwhile time.process_time() < start + 0.1: pass"


def slow_library(folder):
    """Put `slow` in the folder. Its many small modules take three seconds of processor time to load."""
    (package := folder / "slow").mkdir(parents=True)
    names = [f"part{number}" for number in range(30)]
    for name in names:
        (package / f"{name}.py").write_text(PART, encoding="utf-8")
    (package / "__init__.py").write_text(f"from . import {', '.join(names)}", encoding="utf-8")
    return folder
