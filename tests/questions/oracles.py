"""Each kind's answer, found from its given numbers by the library or by brute force, in its unit's `oracles.py`."""

from importlib import import_module


def oracle_of(kind):
    unit = kind.pose.__module__.split(".")[-2]
    return getattr(import_module(f"tests.units.{unit}.oracles"), kind.name)
