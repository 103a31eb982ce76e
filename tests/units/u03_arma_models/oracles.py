"""Independent answers to the practice questions of lecture 03, each named after its kind."""

import numpy as np

from stad57 import ARMA


def causal_and_invertible(phi1, phi2, theta):
    model = ARMA([phi1, phi2], [theta])
    return [["Neither", "Invertible, but"], ["Causal, but", "Causal and"]][model.is_causal][model.is_invertible]


def psi_weight(phi1, phi2, theta):
    return ARMA([phi1, phi2], [theta]).psi(3)[3]


def pi_weight(phi, theta):
    return ARMA([phi], [theta]).pi(2)[1:]


def invertible_twin(theta, sigma2):
    twin = ARMA(theta=[theta], sigma2=sigma2).invertible_twin()
    return *twin.theta, twin.sigma2


def mean_from_intercept(c, phi1, phi2):
    assert ARMA([phi1, phi2]).is_causal
    return ARMA([phi1, phi2]).respond(np.full(1000, c))[-1]


def common_factor(shared, phi):
    return ARMA([shared + phi, -shared * phi], [-shared]).reduced().phi
