"""Settings for the units' tests."""

from tests.explore.conftest import _close_widgets  # noqa: F401
