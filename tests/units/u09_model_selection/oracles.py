"""Independent answers to the practice questions of lecture 09, each named after its kind."""

import numpy as np


def aic_against_bic(n, loglik, gain, extra):
    small, large = criteria(n, loglik, 1, 0), criteria(n, loglik + gain, 1, extra)
    votes = int(np.sum(np.less(large, small)))
    return ["Both choose the smaller", "AIC chooses the larger", "Both choose the larger"][votes]


def criteria(n, loglik, p, q):
    from statsmodels.tools.eval_measures import aic, bic

    return aic(loglik, n, p + q + 2), bic(loglik, n, p + q + 2)


def ljung_box(n, r, p, q):
    from statsmodels.tsa.stattools import q_stat

    return q_stat(r, n)[0][-1], len(r) - p - q
