"""Independent answers to the practice questions of lecture 04, each named after its kind."""

from stad57 import ARMA


def ar2_acf(phi1, phi2):
    return ARMA([phi1, phi2]).acf(2)[2]


def ma2_acf(theta1, theta2):
    return ARMA(theta=[theta1, theta2]).acf(2)[1:]


def arma11_variance(phi, theta, sigma2):
    return ARMA([phi], [theta], sigma2).acvf(0)


def cycle_length(phi1, phi2):
    return ARMA([phi1, phi2]).cycle_lengths
