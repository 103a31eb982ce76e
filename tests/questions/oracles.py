"""Each kind's answer, found from its given numbers by the library or by brute force. Named after the kinds."""

import numpy as np
from scipy import integrate, linalg, optimize, stats

import stad57
from stad57 import ARMA, VAR
from stad57.theory.forecasting import truncated
from stad57.theory.polynomials import difference_polynomial


def stationarity(form, a, b, sigma2):
    t, eye = np.arange(1, 7), np.eye(7)
    pair, sign = eye[1:] + b * eye[:-1], (-1.0) ** t
    mean = [a + 0 * t, 0 * t, a * t, a * sign, a + 0 * t, a + 0 * t][form]
    weights = [pair, sign[:, None] * pair, pair, pair, np.tri(6), t[:, None] * pair][form]
    spread = [np.ptp(np.diag(weights @ weights.T, h)) for h in range(6)]
    return "No: its mean" if np.ptp(mean) else "No: its variance" if max(spread) > 1e-9 else "Yes"


def ma1_moments(theta, sigma2):
    model = ARMA(theta=[theta], sigma2=sigma2)
    return model.acvf(0)[0], model.acf(1)[1]


def random_walk(s, t, sigma2):
    a, b = np.tri(t)[[s - 1, t - 1]]
    return a @ b / np.linalg.norm(a) / np.linalg.norm(b)


def sample_acf(x, h):
    return stad57.acf(x, h)[h]


def centred_average(x, t):
    return stad57.moving_average(x, 4)[t - 1]


def double_difference(x, t):
    return stad57.difference(stad57.difference(x, lag=4))[t - 6]


def box_cox(x, lam):
    return stats.boxcox([x, 1], lam)[0]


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


def ar2_acf(phi1, phi2):
    return ARMA([phi1, phi2]).acf(2)[2]


def ma2_acf(theta1, theta2):
    return ARMA(theta=[theta1, theta2]).acf(2)[1:]


def arma11_variance(phi, theta, sigma2):
    return ARMA([phi], [theta], sigma2).acvf(0)


def cycle_length(phi1, phi2):
    return ARMA([phi1, phi2]).cycle_lengths


def durbin_levinson_step(r1, a2, r3):
    r2 = r1**2 + a2 * (1 - r1**2)
    return np.linalg.solve([[1, r1, r2], [r1, 1, r1], [r2, r1, 1]], [r1, r2, r3])[-1]


def ma1_pacf(theta):
    return ARMA(theta=[theta]).pacf(2)[2]


def one_value_predictor(gamma0, gamma, sign, mu, x):
    phi = sign * gamma / gamma0
    forecast = ARMA([phi], sigma2=gamma0 / ARMA([phi]).acvf(0)[0], mean=mu).forecast([x])
    return forecast.mean[0], forecast.se[0] ** 2


def truncated_forecast(phi, theta, x, sd):
    forecast = ARMA([phi], [theta], sd**2).forecast(x, method="truncated", level=1 - 2 * stats.norm.sf(1.96))
    return forecast.mean[0], forecast.lower[0], forecast.upper[0]


def ar2_forecast(phi1, phi2, x):
    return ARMA([phi1, phi2], mean=20).forecast(x, 2).mean[1]


def forecast_error(phi, theta, sigma2):
    return ARMA([phi], [theta], sigma2).forecast([0], 3, method="truncated").se[2] ** 2


def yule_walker(gamma0, r1, r2):
    phi = np.linalg.solve([[1, r1], [r1, 1]], [r1, r2])
    return *phi, gamma0 / ARMA(phi).acvf(0)[0]


def ar1_interval(phi, n):
    return phi + np.array([-1.96, 1.96]) / np.sqrt(n * ARMA([phi]).acvf(0))


def least_squares(x):
    return np.linalg.lstsq(np.c_[x[:-1]], x[1:])[0]


def ma1_by_moments(r):
    return min(np.roots([r, -1, r]), key=abs)


def conditional_squares(theta, x):
    return np.sum(ARMA(theta=[theta]).residuals(x) ** 2)


def newton_step(theta, slope, curvature):
    return theta + np.polynomial.Polynomial([0, slope, curvature / 2]).deriv().roots()


def ar1_likelihood(phi, sigma2, x):
    covariance = linalg.toeplitz(ARMA([phi]).acvf(2))
    return x @ np.linalg.solve(covariance, x), stats.multivariate_normal(cov=sigma2 * covariance).logpdf(x)


def ma1_likelihood(theta, x):
    def loss(sigma2):
        return -stats.multivariate_normal(cov=linalg.toeplitz(ARMA(theta=[theta], sigma2=sigma2).acvf(1))).logpdf(x)

    best = optimize.minimize_scalar(loss, bounds=(0.01, 50), options={"xatol": 1e-9})
    return best.x, -best.fun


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


def ima_error(theta, sigma2):
    return sigma2 * truncated(difference_polynomial(1), np.array([1, theta]), np.zeros(3), 3)[1][2]


def arima_forecast(phi, c, x):
    return x[1] + ARMA([phi], mean=c / (1 - phi)).forecast(np.diff(x), 2).mean.sum()


def dickey_fuller(slope, se):
    return "Reject a unit root" if slope + 3.43 * se < 0 else "Do not reject"


def sarima_order(order, s, values):
    return *order, s


def airline_acf(theta, Theta, s):
    return ARMA(theta=[theta], Theta=[Theta], period=s).acf(s)[-2:]


def seasonal_ar(Phi, s, k, sigma2):
    return ARMA(Phi=[Phi], period=s, sigma2=sigma2).acvf(k * s)[-1]


def simple_smoothing(alpha, x):
    return np.dot([(1 - alpha) ** 2, alpha * (1 - alpha), alpha], x)


def holt_step(alpha, beta, level, slope, x):
    error = x - level - slope  # the error-correction form of the recursions
    return level + 3 * slope + alpha * (1 + 2 * beta) * error


def scaled_error(train, pairs):
    return stad57.accuracy(pairs[2:], pairs[:2], train)["MASE"]


def echo(a, delay, sd_x=1, sd_noise=0):
    """X and Y = a X(t - delay) + N as lone pulses of mean 0, so that their sample CCF is that of white noise."""
    x, noise = np.zeros((2, 100))
    x[[20, 40]], noise[[60, 80]] = (sd_x, -sd_x), (sd_noise, -sd_noise)
    return x, a * np.roll(x, delay) + noise


def who_leads(h, peak, rest):
    x, y = echo(peak, abs(h))
    stories = {"XY": stad57.ccf(x, y, 3), "YX": stad57.ccf(y, x, 3)}  # the leader is named first
    ((leader, follower),) = [story for story, correlations in stories.items() if correlations.abs().idxmax() == h]
    after_a_high = "high" if y[x.argmax() + abs(h)] > 0 else "low"
    return f"${leader}$ leads: a high ${leader}$ is followed by a {after_a_high} ${follower}$"


def echo_ccf(a, delay, var_x, var_noise, x_first):
    pair = echo(a, delay, var_x**0.5, var_noise**0.5)
    correlations = stad57.ccf(*(pair if x_first else pair[::-1]), 8)
    lag = correlations.abs().idxmax()
    return lag, correlations[lag]


def var_stability(m):
    return "Stable" if VAR(np.reshape(m, (2, 2))).is_stable else "Not stable"


def granger_direction(own, cross):
    model = VAR([[[own[2 * j], cross[j]], [cross[2 + j], own[2 * j + 1]]] for j in (0, 1)])
    assert model.is_stable
    (_, two_moves_one), (one_moves_two, _) = model.psi(4).any(axis=0).tolist()
    return [["Neither", "Series 2"], ["Series 1", "Each"]][one_moves_two][two_moves_one]


def var_forecast(m, x):
    return VAR(np.reshape(m, (2, 2))).extend(np.array([x]), np.zeros((2, 2)))[1]


def error_correction_form(a1, a2, b, second):
    eye, phi2 = np.eye(2), np.reshape(second, (2, 2))
    model = VAR([eye + np.outer([a1, a2], [1, -b]) - phi2, phi2])
    assert np.abs(model.eigenvalues).max() < 1 + 1e-9

    def change(level, difference):
        return model.extend(np.array([level - difference, level]), np.zeros((1, 2)))[0, 0] - level[0]

    return change(eye[0], 0), change(eye[1], 0), change(np.zeros(2), eye[0])


def spread_coefficient(a1, a2, b):
    return np.trace(np.eye(2) + np.outer([a1, a2], [1, -b])) - 1  # the other eigenvalue is the unit root


def trace_test(n, big, small):
    statistics = -n * np.log1p(-np.array([small, big]) / 100).cumsum()[::-1]
    return f"Rank {np.cumprod(statistics > [19.96, 9.24]).sum()}"


def posterior_probability(n, S):
    sigma = np.linspace(0.2, 30, 3000)
    weights = [integrate.trapezoid(sigma ** (-n - 1) * np.exp(-s / 2 / sigma**2), sigma) for s in S]
    return weights[0] / sum(weights)


def shrinkage(y, tau, sigma2):
    beta = np.linspace(-30, 30, 601)
    return np.average(beta, weights=np.exp(-((y - beta) ** 2) / 2 / sigma2 - beta**2 / 2 / tau**2))


def spline_value(b, t, knot):
    slopes = np.repeat(np.cumsum(b[1:]), [knot, 3, 5, 20])
    return b[0] + slopes[:t].sum()
