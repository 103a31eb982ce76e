"""Independent answers to the practice questions of lecture 02, each named after its kind."""

from scipy import stats

import stad57


def centred_average(x, t):
    return stad57.moving_average(x, 4)[t - 1]


def double_difference(x, t):
    return stad57.difference(stad57.difference(x, lag=4))[t - 6]


def box_cox(x, lam):
    return stats.boxcox([x, 1], lam)[0]
