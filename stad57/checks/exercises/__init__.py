"""The problems of a problem set: derivations, proofs, hand calculations, readings and data analyses.

Each is an `Exercise`, which poses a `Task` to a student. A task has parts, and each kind of part marks its own answer.
"""

from ...questions.question import require
from .equation import Equation
from .exercise import Exercise, Task, drawn, simulate
from .fitted_model import FittedModel
from .parts import Choice, Judged, Number, Slip
from .proof import FalseStep, Step, prove
from .working import Milestone, derive

__all__ = [
    "Choice",
    "Equation",
    "Exercise",
    "FalseStep",
    "FittedModel",
    "Judged",
    "Milestone",
    "Number",
    "Slip",
    "Step",
    "Task",
    "derive",
    "drawn",
    "prove",
    "require",
    "simulate",
]
