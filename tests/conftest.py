"""Settings for the whole suite."""

import os

import pytest
from hypothesis import settings

from stad57.study.launch import put_scripts_on_path

put_scripts_on_path()
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers already use every core

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _no_windows():
    """Draw off screen. An environment variable would also reach the notebooks' kernels, and hide their figures."""
    import matplotlib

    matplotlib.use("Agg")
