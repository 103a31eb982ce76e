"""A companion to a first course in time series.

Signs follow Shumway and Stoffer: φ(B)(Xₜ − μ) = θ(B)Wₜ, with φ(z) = 1 − φ₁z − … and θ(z) = 1 + θ₁z + ….
In every array indexed by lag, element h is lag h.

The public names are listed in `__init__.pyi`. Each is imported on first use, which keeps `import stad57` quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
