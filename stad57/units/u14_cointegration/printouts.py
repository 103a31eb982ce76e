"""Parts of the output of R's urca package, laid out as it prints them."""

from collections.abc import Sequence

import numpy as np

from ...analysis.multivariate.johansen import CRITICAL
from ...analysis.multivariate.vecm import VECMFit
from ...checks.exercises.printouts import places_for, r_matrix


def ca_jo_printout(tests: Sequence[float], order: int) -> str:
    """The table of maximum-eigenvalue statistics, given from r = 0 upwards, with a restricted constant."""
    k = len(tests)
    critical = {level.replace("%", "pct"): row[:k] for level, row in CRITICAL["restricted", "max_eigen"].items()}
    rows = [*(f"r <= {r} |" for r in range(k - 1, 0, -1)), "r = 0  |"]
    table = r_matrix({"test": tests[::-1], **critical}, rows, places=2, gap=1)
    call = f'> summary(ca.jo(Y, ecdet = "const", K = {order}))'
    return f"{call}\n\nValues of teststatistic and critical values of test:\n\n{table}"


def cajorls_printout(fit: VECMFit) -> str:
    """The equations and the relation of a model of rank 1 with a restricted constant."""
    coef, beta = fit.coef.to_numpy(), fit.beta.to_numpy()
    cells = np.char.mod(f"%.{places_for(coef.flat, 4)}f", coef)
    width, margin = max(map(len, cells.flat)), max(map(len, fit.coef.index))
    lines = [["".ljust(margin), *(f"{name}.d".ljust(width) for name in fit.coef)]]
    lines += [[name.ljust(margin), *np.char.rjust(row, width)] for name, row in zip(fit.coef.index, cells, strict=True)]
    equations = "\n".join("  ".join(line).rstrip() for line in lines)
    rows = [*(f"{name}.l1" for name in fit.coef), "constant"]
    relation = r_matrix({"ect1": list(beta.flat)}, rows, places_for(beta.flat, 7), gap=1)
    call = f'> cajorls(ca.jo(Y, ecdet = "const", K = {fit.p}, spec = "transitory"), r = 1)'
    head = "$rlm\n\nCall:\nlm(formula = substitute(form1), data = data.mat)\n\nCoefficients:"
    return f"{call}\n{head}\n{equations}\n\n\n$beta\n{relation}"
