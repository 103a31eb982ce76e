"""R's results on the bundled series, the yardstick for the package's numbers."""

import json
from pathlib import Path

import pytest

REFERENCE = json.loads((Path(__file__).parent / "reference" / "r-results.json").read_text(encoding="utf-8"))
CASES = {case["id"]: case for case in REFERENCE["cases"]}


def cases(*kinds):
    """Run the decorated test on every case of these kinds, passed as `case`."""
    chosen = [case for case in CASES.values() if case["kind"] in kinds]
    return pytest.mark.parametrize("case", chosen, ids=[case["id"] for case in chosen])
