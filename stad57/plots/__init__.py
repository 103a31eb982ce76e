"""Static figures, as functions of results, in the course's one visual style."""

import lazy_loader

__getattr__ = lazy_loader.attach(__name__, submodules=["style"])[0]
