"""Independent answers to the practice questions of lecture 11, each named after its kind."""

from stad57 import ARMA


def sarima_order(order, s, values):
    return *order, s


def airline_acf(theta, Theta, s):
    return ARMA(theta=[theta], Theta=[Theta], period=s).acf(s)[-2:]


def seasonal_ar(Phi, s, k, sigma2):
    return ARMA(Phi=[Phi], period=s, sigma2=sigma2).acvf(k * s)[-1]
