"""CPU time to judge ten lines in a model not seen before, against 0.2 s and against one ARMA fit in statsmodels."""

import time
from statistics import median

import numpy as np
from statsmodels.tsa.arima.model import ARIMA

from stad57 import derivation
from stad57.derivations.model import read_model

CASES = {
    "ARMA(1,1)": """gamma(1) = Cov(X[t], X[t-1])
        = Cov(phi X[t-1] + W[t] + theta W[t-1], X[t-1])
        = phi gamma(0)
        gamma(h) = phi gamma(h-1), for h >= 2
        psi(j) = (phi + theta) phi^(j-1), for j >= 1
        gamma(0) = sigma^2 sum(psi(j)^2, j=0..inf)
        = sigma^2 (1 + (phi + theta)^2/(1 - phi^2))
        P[n](X[n+1]) = phi X[n] + theta W[n]
        X~[n+1] = phi X[n] + theta W~[n]
        E((X[n+2] - P[n](X[n+2]))^2) = sigma^2 (1 + psi(1)^2)""",
    "stationary": """phi11 = rho(1)
        P_1 = gamma(0) (1 - phi11^2)
        phi22 = (rho(2) - phi11 rho(1))/(1 - phi11 rho(1))
        = (rho(2) - rho(1)^2)/(1 - rho(1)^2)
        phi21 = phi11 - phi22 phi11
        = rho(1) (1 - rho(2))/(1 - rho(1)^2)
        P_2 = P_1 (1 - phi22^2)
        P(X[3] | X[2], X[1]) = phi21 X[2] + phi22 X[1]
        phi33 = (rho(3) - phi21 rho(2) - phi22 rho(1))/(1 - phi21 rho(1) - phi22 rho(2))
        phi31 = phi21 - phi33 phi21""",
    "ARIMA(0,1,1)(0,1,1)[12]": """Y[t] = (1 - B)(1 - B^12) X[t]
        = (1 + theta B)(1 + Theta B^12) W[t]
        = W[t] + theta W[t-1] + Theta W[t-12] + theta Theta W[t-13]
        gamma_Y(0) = (1 + theta^2)(1 + Theta^2) sigma^2
        gamma_Y(1) = theta (1 + Theta^2) sigma^2
        gamma_Y(11) = theta Theta sigma^2
        gamma_Y(12) = Theta (1 + theta^2) sigma^2
        rho_Y(13) = rho_Y(1) rho_Y(12)
        gamma_Y(h) = 0, for h > 13
        gamma_Y(h) = 0, for 2 <= h <= 11""",
}


def seconds(call):
    times = []
    for _ in range(5):
        read_model.cache_clear()
        start = time.process_time()
        call()
        times.append(time.process_time() - start)
    return median(times)


series = np.random.default_rng(0).normal(size=500)
peer = seconds(lambda: ARIMA(series[1:] + 0.5 * series[:-1], order=(1, 0, 1)).fit())
for model, text in CASES.items():
    ours = seconds(lambda model=model, text=text: derivation(text, model)._repr_html_())
    print(f"{model}: {ours:.3f} s, {ours / 0.2:.0%} of the 0.2 s allowed, {ours / peer:.1f} ARMA(1,1) fits")
