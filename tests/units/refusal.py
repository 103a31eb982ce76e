"""What the units' tests of ready-made answers share."""

import pytest

from stad57 import check


def assert_refused(problem, answer, culprit):
    with pytest.raises(AssertionError, match=f"hands the work to .*{culprit}"):
        check(answer, problem)
