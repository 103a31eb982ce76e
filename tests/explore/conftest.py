"""Settings for the explorers' tests."""

import pytest
from ipywidgets import Widget


@pytest.fixture(autouse=True)
def _close_widgets():
    """ipywidgets keeps every widget until it is closed, and each explorer holds tens of megabytes of pixels."""
    yield

    Widget.close_all()
