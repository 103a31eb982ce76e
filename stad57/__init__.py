"""A companion to a first course in time series.

Signs follow Shumway and Stoffer: φ(B)(Xₜ − μ) = θ(B)Wₜ, with φ(z) = 1 − φ₁z − … and θ(z) = 1 + θ₁z + ….
In every array indexed by lag, element h is lag h.

The public names are listed in `__init__.pyi`. Each is imported on first use, which keeps `import stad57` quick.
"""

from importlib import import_module
from typing import Any

import lazy_loader

# The documented modules inside packages that do not import them themselves.
_MODULES = {"checks": ["problem"], "explore": ["board", "controls", "engine", "panels"]}

_public, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> Any:
    for module in _MODULES.get(name, []):
        import_module(f"{__name__}.{name}.{module}")
    return globals()[name] if name in _MODULES else _public(name)
