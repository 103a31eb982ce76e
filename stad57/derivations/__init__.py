"""Checked derivations: typed lines of algebra, each tested in numbers.

A line (`lines`) is read (`tokens`, `prose`, `grammar`, `statements`), evaluated (`evaluate`, `quantities`,
`predictors`, `values`) in several draws of the model (`model`, `world`, `recursions`, `trials`), and judged (`judge`,
`roles`, `unsaid`, `unknowns`, `slips`). `goals` and `marking` turn verdicts into marks; `result`, `typeset` and `pad`
show them.
"""

from .marking import Assessment, Milestone, assess
from .result import Derivation, derivation

__all__ = ["Assessment", "Derivation", "Milestone", "assess", "derivation"]
