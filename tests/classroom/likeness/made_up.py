"""Made-up classes for labs 04, 07 and 12: students who work alone, and students who copy and cover it up.

An answer is drawn from a grammar of the ways to write it, in which «a¦b¦c» is a choice. The first options are the
commonest, and each student has a habit that leans all their choices one way, so honest answers often coincide.
"""

# ruff: noqa: E501  (a line of a grammar is one piece of an answer)

import re
from random import Random

from stad57.classroom.likeness.pairs import Place

MEAN = "«np.mean(x)¦x.mean()¦sum(x) / len(x)¦np.sum(x) / len(x)»"
SIZE = "«len(x)¦x.size¦x.shape[0]»"
ARRAY = "«¦x = np.asarray(x)\n¦x = np.array(x, dtype=float)\n»"
LABS = {
    "04-arma-acf": {
        "repeated_root_acf(a, h)": "«¦h = abs(h)\n¦h = np.abs(h)\n»«A = «(1 - a**2) / (1 + a**2)¦2 / (1 + a**2) - 1¦(1 - a * a) / (1 + a * a)»\nreturn «(1 + A * h) * a**h¦a**h * (1 + A * h)¦a**h + A * h * a**h»¦"
        "B = 2 * a / (1 + a**2)\nA = «B / a - 1¦(B - a) / a»\nreturn (1 + A * h) * a**h¦return a**h * (1 + h * (1 - a**2) / (1 + a**2))»",
        "ma_acvf(theta, sigma2, max_lag)": "A = «np.append(1, theta)¦np.array([1] + list(theta))¦np.concatenate(([1], theta))¦np.r_[1, theta]»\nq = «len(theta)¦len(A) - 1»\n"
        "«B = np.zeros(max_lag + 1)\nfor h in range(«max_lag + 1¦min(q, max_lag) + 1»):\n    «for j in range(q «- h + 1¦+ 1 - h»):\n        B[h] += «sigma2 * A[j] * A[j + h]¦A[j + h] * A[j] * sigma2»¦"
        "if h <= q:\n        B[h] = sigma2 * «np.sum(A[h:] * A[:q + 1 - h])¦np.dot(A[:q - h + 1], A[h:])»»\nreturn B¦"
        "B = []\nfor h in range(«¦0, »max_lag + 1):\n    if h > q:\n        B.append(0)\n    else:\n        B.append(sigma2 * «sum(A[j] * A[j + h] for j in range(q - h + 1))¦(A[h:] @ A[:q + 1 - h])»)\nreturn «B¦np.array(B)»»",
        "ar_acvf(phi, sigma2, max_lag)": "p = len(phi)\n«A = np.«eye¦identity»(p + 1)\nfor h in range(p + 1):\n¦A = np.zeros((p + 1, p + 1))\nfor h in range(p + 1):\n    A[h, h] «= 1¦+= 1»\n»"
        "    «for k in range(1, p + 1):\n        A[h, abs(h - k)] -= phi[k - 1]¦for k in range(p):\n        A[h«, ¦][»abs(h - k - 1)] -= phi[k]¦for k, E in enumerate(phi, 1):\n        A[h, abs(h - k)] -= E»\n"
        "«B = np.zeros(p + 1)\nB[0] = sigma2¦B = [sigma2] + [0] * p»\nC = «list(np.linalg.solve(A, B))¦np.linalg.solve(A, B).tolist()¦list(np.linalg.inv(A) @ B)»\n«for h in range(p + 1, max_lag + 1)¦while len(C) <= max_lag»:\n"
        "    «D = 0\n    for k in range(p):\n        «D +=¦D = D +» phi[k] * C[«-1 - k¦-k - 1¦-(k + 1)»]\n    C.append(D)¦C.append(«np.dot(phi, C[::-1][:p])¦sum(phi[k] * C[-k - 1] for k in range(p))»)»\nreturn «np.array(C[:max_lag + 1])¦C[:max_lag + 1]»",
        "arma_acvf(phi, theta, sigma2, max_lag)": "«A = ARMA(phi, theta).psi(«2000¦5000¦3000 + max_lag¦10000»)¦B = ARMA(«phi, theta¦phi=phi, theta=theta»)\nA = B.psi(«2000¦5000¦max_lag + 4000»)»\n"
        "«return ma_acvf(A[1:], sigma2, max_lag)¦C = []\nfor h in range(max_lag + 1):\n    C.append(sigma2 * «np.sum(A[h:] * A[:len(A) - h])¦np.dot(A[:len(A) - h], A[h:])»)\nreturn «np.array(C)¦C»¦return [sigma2 * A[h:] @ A[:len(A) - h] for h in range(max_lag + 1)]»",
        "dominant_cycle(phi)": "A = «ARMA(phi).ar_roots¦np.roots(np.append(-phi[::-1], 1))¦ARMA(phi=phi).ar_roots»\n«B = [C for C in A if «abs(C.imag) > 1e-6¦C.imag > 1e-8¦not np.isclose(C.imag, 0)»]¦B = A[«np.abs(A.imag) > 1e-6¦np.iscomplex(A)»]¦"
        "B = []\nfor C in A:\n    if abs(C.imag) > 1e-6:\n        B.append(C)»\nif «len(B) == 0¦not len(B)»:\n    return 0\nD = «B[np.argmin(np.abs(B))]¦min(B, key=abs)¦sorted(B, key=abs)[0]»\n«return 2 * np.pi / abs(np.angle(D))¦E = «np.abs(np.angle(D))¦np.arccos(D.real / abs(D))»\nreturn 2 * np.pi / E»",
        "acvf_generating_function(phi, theta, sigma2, z)": "«A = np.append(1, -«phi¦np.array(phi)»)\nB = np.append(1, theta)¦A = [1] + [-C for C in phi]\nB = [1] + list(theta)¦B = np.r_[1, theta]\nA = np.r_[1, -phi]»\n"
        "«D = polyval(z, B) * polyval(1 / z, B)\nE = polyval(z, A) * polyval(1 / z, A)\nreturn «sigma2 * D / E¦sigma2 * (D / E)»¦def F(G):\n    return polyval(G, B) / polyval(G, A)\nreturn sigma2 * F(z) * F(«1 / z¦z**-1»)¦"
        "D = polyval(z, B) / polyval(z, A)\nE = polyval(1 / z, B) / polyval(1 / z, A)\nreturn sigma2 * D * E»",
        "worst_acf_gap(x, phi, theta, max_lag)": "A = «np.array(arma_acvf(phi, theta, 1, max_lag))¦arma_acvf(phi, theta, 1.0, max_lag)»\n«B = A / A[0]\nC = acf(x, max_lag)\nD = C - B¦D = acf(x, max_lag) - A / A[0]»\n"
        "«E = «np.argmax(np.abs(D))¦np.argmax(np.abs(D[1:])) + 1¦int(abs(D).argmax())»¦E = 1\nfor h in range(1, max_lag + 1):\n    if abs(D[h]) > abs(D[E]):\n        E = h»\nreturn «E, D[E]¦(E, D[E])»",
        "explain": "1. «The roots have modulus¦The modulus of the roots is¦I get a modulus of¦Both roots lie at a distance of» about 1.32, «so the wave dies out quickly¦which is far from the unit circle¦hence the oscillation is heavily damped¦so little is left after a year»«, unlike the sample ACF¦, while the data keep cycling¦».\n"
        "2. «These are values of¦They are¦This is» the «spectrum¦spectral density»«. It peaks¦, which is largest¦ and it is highest» «at the yearly cycle¦near a period of twelve months¦at the middle frequency»«¦, so most of the variance is there¦ and small for fast cycles».\n"
        "3. «It suggests¦This points to¦That looks like¦There must be» «a deterministic component¦the deterministic part¦a fixed seasonal pattern». «I would¦We could¦One should» «subtract the monthly means¦take a seasonal difference¦regress on a sine and a cosine»«¦ first¦ and model the rest».\n"
        "4. «An MA of order one¦The moving average¦MA» «cuts off after one lag¦cannot exceed one half¦would be zero at lag two»«, and¦, while¦. Also» «an AR would decay more slowly¦the AR needs the square at lag two¦AR does not fit the second value». «So I choose¦The answer is¦That leaves¦It must be» «the mixed model¦an ARMA».",
    },
    "07-ar-estimation": {
        "ar2_from_acf(rho1, rho2)": "«A = rho1 * (1 - rho2) / (1 - rho1**2)\nB = (rho2 - rho1**2) / (1 - rho1**2)¦"
        "C = «1 - rho1**2¦1 - rho1 * rho1»\nA = «(rho1 - rho1 * rho2)¦rho1 * (1 - rho2)» / C\nB = (rho2 - rho1**2) / C¦"
        "B = (rho2 - rho1**2) / (1 - rho1**2)\nA = «rho1 - B * rho1¦rho1 * (1 - B)»¦"
        "A, B = np.linalg.solve(«[[1, rho1], [rho1, 1]]¦toeplitz([1, rho1])», [rho1, rho2])»\nreturn «A, B¦(A, B)¦[A, B]»",
        "sample_acvf(x, max_lag)": f"{ARRAY}n = {SIZE}\n«A = x - {MEAN}\n«B = []\nfor h in range(«¦0, »max_lag + 1):\n"
        "    B.append(«np.sum(A[h:] * A[:n - h])¦A[h:] @ A[:n - h]¦np.dot(A[:n - h], A[h:])» / n)\nreturn «np.array(B)¦B»¦"
        "return «[np.sum(A[h:] * A[:n - h]) / n for h in range(max_lag + 1)]¦np.correlate(A, A, 'full')[n - 1:n + max_lag] / n»»¦"
        f"C = {MEAN}\nB = np.zeros(max_lag + 1)\nfor h in range(max_lag + 1):\n    «A = 0\n    for t in range(«¦0, »n - h):\n"
        "        «A +=¦A = A +» (x[t + h] - C) * (x[t] - C)\n    B[h] = «A / n¦(1 / n) * A»¦"
        "B[h] = «np.sum¦sum»((x[h:] - C) * (x[:n - h] - C)) / n»\nreturn B»",
        "solve_yule_walker(gamma)": "«¦gamma = np.asarray(gamma)\n¦gamma = np.array(gamma)\n»«p = len(gamma) - 1\n"
        "A = toeplitz(gamma[«:p¦0:p»])\nB = gamma[«1:¦1:p + 1»]¦A = toeplitz(gamma[:-1])\nB = gamma[1:]»\n"
        "C = «np.linalg.solve(A, B)¦np.linalg.inv(A) @ B»\n«D = gamma[0] - «C @ B¦np.dot(C, B)¦np.sum(C * B)¦C.T @ B»\n"
        "return «C, D¦(C, D)»¦return C, gamma[0] - C @ B»",
        "yule_walker(x, p)": "«A = sample_acvf(x, p)\n«return solve_yule_walker(A)¦B, C = solve_yule_walker(A)\nreturn B, C»¦"
        "return solve_yule_walker(«sample_acvf¦acvf»(x, p))»",
        "yule_walker_intervals(gamma, n)": "A, B = solve_yule_walker(gamma)\n«C = toeplitz(gamma[:-1])¦p = «len(A)¦len(gamma) - 1»\n"
        "C = toeplitz(gamma[:p])»\n«D = «B * np.linalg.inv(C) / n¦B / n * np.linalg.inv(C)¦(B * np.linalg.inv(C)) / n»\n"
        "E = «np.sqrt(np.diag(D))¦np.diag(D) ** 0.5¦np.sqrt(D.diagonal())»¦E = np.sqrt(B * np.diag(np.linalg.inv(C)) / n)»\n"
        "«F = A - 1.96 * E\nG = A + 1.96 * E\nreturn «F, G¦(F, G)»¦return A - 1.96 * E, A + 1.96 * E»",
        "ar_least_squares(x, p)": f"{ARRAY}n = {SIZE}\nA = x[«p:¦p:n»]\n«B = [np.ones(«n - p¦len(A)»)]\nfor j in range(1, p + 1):\n"
        "    B.append(x[p - j:«n - j¦-j»])\nC = np.column_stack(B)¦C = np.column_stack([np.ones(n - p)] + [x[p - j:n - j] for j in range(1, p + 1)])¦"
        "C = np.ones((n - p, p + 1))\nfor «j in range(1, p + 1):\n    C[:, j] = x[p - j:n - j]¦t in range(p, n):\n    C[t - p, 1:] = x[t - p:t][::-1]»»\n"
        "D = «np.linalg.lstsq(C, A)[0]¦np.linalg.lstsq(C, A, rcond=None)[0]¦np.linalg.solve(C.T @ C, C.T @ A)»\nE = A - «C @ D¦np.dot(C, D)»\n"
        "F = «np.sum(E**2) / (n - p)¦np.mean(E**2)¦E @ E / (n - p)¦sum(E**2) / len(E)»\n«return D[1:], D[0], F¦G = D[0]\nB = D[1:]\nreturn B, G, F»",
        "ar_forecast(x, p, steps)": f"«A, B = yule_walker(x, p)¦A = yule_walker(x, p)[0]»\nC = {MEAN}\n«D = list(x)\nE = []\n"
        "for h in range(steps):\n    «F = C\n    for j in range(«p):\n        F += A[j] * (D[-j - 1] - C)¦1, p + 1):\n        F = F + A[j - 1] * (D[-j] - C)»¦"
        "F = C + «sum(A[j] * (D[-1 - j] - C) for j in range(p))¦A @ (np.array(D[-p:][::-1]) - C)»»\n    D.append(F)\n    E.append(F)\nreturn «np.array(E)¦E»¦"
        "D = x - C\nfor h in range(steps):\n    D = np.append(D, «A @ D[::-1][:p]¦np.dot(A, D[-p:][::-1])¦np.sum(A * np.flip(D[-p:]))»)\nreturn D[«-steps¦len(x)»:] + C»",
        "explain": "1. «R multiplies¦R scales¦In R they multiply¦The R function corrects» «the variance¦it¦the estimate¦our value» by "
        "«¦a factor of ¦the correction »$n/(n-p-1)$«, so both are right¦ to account for degrees of freedom¦, while we use the textbook formula¦, which explains the gap¦».\n"
        "2. «The intercept is not the mean¦The constant is different from the mean¦These are two different things¦There is no contradiction»«. The mean is¦, since the mean equals¦: we get the mean from» "
        "$c/(1-\\phi_1-\\phi_2)$, «which is about 62¦and this is close to the sample mean¦giving roughly the average of the series¦so they agree».\n"
        "3. «No¦They do not¦A third lag is not needed¦Probably not»«, because¦, since¦, as¦:» «the confidence interval¦the interval¦its interval» "
        "«for the third coefficient ¦¦for lag three »«contains¦includes¦covers» zero«¦, so it is not significant¦ and two lags are enough».\n"
        "4. «Yule-Walker¦The Yule-Walker estimate¦It» «always gives a causal model¦is guaranteed to be causal¦can never be explosive¦keeps the roots outside the unit circle»"
        "«, but¦. However,¦. On the other hand» «it is biased¦it has more bias¦it shrinks the coefficients¦least squares does better» «near a unit root¦in short series¦when the series is very persistent».",
    },
    "12-exponential-smoothing": {
        "holt_as_ima(alpha, beta)": "«A = «alpha + alpha * beta - 2¦alpha * beta + alpha - 2¦-(2 - alpha - alpha * beta)¦alpha * (1 + beta) - 2»\n"
        "B = «1 - alpha¦-(alpha - 1)»\nreturn «A, B¦(A, B)»¦return alpha + alpha * beta - 2, 1 - alpha»",
        "smoothed_levels(x, alpha)": f"{ARRAY}«A = [x[0]]\nfor «t in range(1, len(x)):\n    A.append(alpha * x[t] + (1 - alpha) * A[«-1¦t - 1»])¦"
        "B in x[1:]:\n    A.append(«alpha * B + (1 - alpha) * A[-1]¦A[-1] + alpha * (B - A[-1])»)»\nreturn «np.array(A)¦A»¦"
        f"n = {SIZE}\nA = np.«zeros¦empty»(n)\nA[0] = x[0]\nfor t in range(1, n):\n    A[t] = «alpha * x[t] + (1 - alpha) * A[t - 1]¦(1 - alpha) * A[t - 1] + alpha * x[t]»\nreturn A»",
        "best_alpha(x, candidates)": "«A = []\nfor C in candidates:\n    D = smoothed_levels(x, C)\n    «E = x[1:] - D[:-1]\n    A.append(«np.sum(E**2)¦sum(E**2)¦E @ E»)¦"
        "A.append(np.sum((x[1:] - D[:-1]) ** 2))»\nB = «np.argmin(A)¦A.index(min(A))¦int(np.argmin(A))»\nreturn candidates[B], A[B]¦"
        "«A = None\nB = np.inf¦A, B = None, float('inf')¦B = 1e99»\nfor C in candidates:\n    D = smoothed_levels(x, C)\n    «E = np.sum((x[1:] - D[:-1]) ** 2)¦"
        "E = 0\n    for t in range(1, len(x)):\n        «E +=¦E = E +» (x[t] - D[t - 1]) ** 2»\n    if E < B:\n        «A = C\n        B = E¦A, B = C, E»\nreturn «A, B¦(A, B)»»",
        "holt_forecasts(x, alpha, beta, steps)": "«A = x[1]\nB = x[1] - x[0]¦A, B = x[1], x[1] - x[0]»\nfor «t in range(2, len(x)):\n    «C = alpha * x[t] + (1 - alpha) * (A + B)\n"
        "    B = beta * (C - A) + (1 - beta) * B\n    A = C¦C = A\n    A = alpha * x[t] + (1 - alpha) * (C + B)\n    B = beta * (A - C) + (1 - beta) * B»¦"
        "D in x[2:]:\n    E = D - (A + B)\n    «A, B = A + B + alpha * E, B + alpha * beta * E¦A += B + alpha * E\n    B += alpha * beta * E»»\n"
        "«return «[A + m * B for m in range(1, steps + 1)]¦A + B * np.arange(1, steps + 1)¦np.array([A + B * (m + 1) for m in range(steps)])»¦"
        "F = []\nfor m in range(1, steps + 1):\n    F.append(A + m * B)\nreturn «F¦np.array(F)»»",
        "holt_winters_forecasts(x, weights, level, slope, seasons, steps)": "«A, B, C = weights¦A = weights[0]\nB = weights[1]\nC = weights[2]»\ns = len(seasons)\n"
        "D = «list(seasons)¦[*seasons]¦seasons.tolist()»\n«for t in range(len(x)):\n    E = A * «x[t] / D[t]¦(x[t] / D[t])» + (1 - A) * (level + slope)\n    slope = B * (E - level) + (1 - B) * slope\n"
        "    level = E\n    D.append(C * x[t] / level + (1 - C) * D[t])¦for G in x:\n    E = level\n    F = D.pop(0)\n    level = A * G / F + (1 - A) * (E + slope)\n"
        "    slope = B * (level - E) + (1 - B) * slope\n    D«.append(C * G / level + (1 - C) * F)¦ += [(1 - C) * F + C * (G / level)]»»\n«D = D[-s:]\n"
        "return [(level + «m * slope) * D[(m - 1) % s] for m in range(1, steps + 1)¦(m + 1) * slope) * D[m % s] for m in range(steps)»]¦"
        "F = []\nfor m in range(1, steps + 1):\n    F.append((level + m * slope) * D[«-s¦len(D) - s¦len(x)» + (m - 1) % s])\nreturn «np.array(F)¦F»¦"
        "return (level + slope * np.arange(1, steps + 1)) * np.resize(D[-s:], steps)»",
        "mase(actual, forecast, train, period)": "A = «np.mean(np.abs(actual - forecast))¦np.abs(actual - forecast).mean()¦np.mean(abs(np.array(actual) - np.array(forecast)))¦sum(abs(actual - forecast)) / len(actual)»\n"
        "«B = «np.mean(np.abs(train[period:] - train[:-period]))¦np.abs(train[period:] - train[:-period]).mean()»¦C = train[period:] - train[:«-period¦len(train) - period»]\nB = np.mean(np.abs(C))¦"
        "C = []\nfor t in range(period, len(train)):\n    C.append(abs(train[t] - train[t - period]))\nB = «np.mean(C)¦sum(C) / len(C)»»\nreturn A / B",
        "rolling_errors(x, candidates, start, m)": f"«A = []\nn = {SIZE}¦n = len(x)\nA = []»\nfor k in range(start, «n - m + 1¦n + 1 - m»):\n    «B = x[:k]¦B = x[0:k]»\n"
        "    «C, D = best_alpha(B, candidates)¦C = best_alpha(B, candidates)[0]»\n    «E = smoothed_levels(B, C)[-1]¦F = smoothed_levels(B, C)\n    E = F[«-1¦k - 1»]»\n"
        "    «A.append(x[k + m - 1] - E)¦G = x[«k + m - 1¦k - 1 + m»]\n    A.append(G - E)»\nreturn «np.array(A)¦A»",
        "explain": "1. «This is¦It is¦That gives¦We get» «the naive forecast¦just the naive method¦the random walk forecast»«, which repeats the last value¦¦, since all the weight is on the latest observation». "
        "«Smoothing¦Exponential smoothing¦The smoothed forecast» «is slightly better¦beats it by a little¦has a smaller error¦wins narrowly»«¦ one year ahead¦ in terms of MAE».\n"
        "2. «The errors are¦Almost all errors are¦The mean error is¦They are nearly all» positive, «so the forecasts are too low¦which means we underpredict¦so there is a bias» "
        "«because the temperature keeps rising¦as the method ignores the trend¦since a flat line cannot follow warming». «I would use¦We should try¦A better choice is» «Holt's method¦a method with a slope¦the drift forecast».\n"
        "3. «The denominator¦The scale¦What we divide by» «comes from the training data¦is computed on the early years¦is an in-sample error», «when earnings were much smaller¦where the changes were small¦and the series grew a lot afterwards». "
        "«It is fairer to¦We should¦One ought to» compare «with the seasonal naive forecast¦both methods¦against the benchmark» on the «same ¦»test set.\n"
        "4. «That would use future data¦Information would leak from the future¦We would be tuning on the values we predict¦It is cheating»«, so¦, and¦. As a result» "
        "«the errors would look too small¦the method would seem better than it is¦the accuracy is too optimistic».",
    },
}
NAMES = [
    "a",
    "b",
    "out",
    "res",
    "total",
    "values",
    "tmp",
    "g",
    "est",
    "vec",
    "acc",
    "s2",
    "result",
    "z",
    "w",
    "u",
    "arr",
    "val",
    "cur",
    "best",
]
REMARKS = ["the formula from class", "TODO check", "loop over them", "final answer", "see the lecture", "step"]
SYNONYMS = ["thus", "really", "also", "simply", "here", "then", "clearly", "now"]


def honest(lab, rng):
    """One student's answers. One in twelve is left blank."""
    habit, names = rng.random(), dict(zip("ABCDEFG", rng.sample(NAMES, 7), strict=True))

    def choose(found):
        options = found[1].split("¦")
        return options[int(len(options) * (habit if rng.random() < 0.3 else rng.random()) ** 1.6)]

    answers = {}
    for head, text in LABS[lab].items():
        while "«" in text:
            text = re.sub("«([^«»]*)»", choose, text)
        if is_code := head != "explain":
            body = re.sub(r"\b[A-G]\b", lambda found: names[found[0]], text)
            text = f"def {head}:\n    " + body.replace("\n", "\n    ")
        if rng.random() > 1 / 12:
            answers[Place(head.partition("(")[0], is_code)] = text
    return answers


def disguised(answers, rng):
    """New names and comments, and one word in fifteen of the prose changed."""
    names = dict(zip(NAMES, (f"my_{name}" for name in rng.sample(NAMES, len(NAMES))), strict=True))
    copy = {}
    for place, text in answers.items():
        if place.is_code:
            lines = re.sub(r"(?<![.\w])\w+", lambda found: names.get(found[0], found[0]), text).split("\n")
            copy[place] = "\n".join(line + f"  # {rng.choice(REMARKS)}" * (rng.random() < 0.3) for line in lines)
        else:
            copy[place] = " ".join(rng.choice(SYNONYMS) if rng.random() < 1 / 15 else w for w in text.split(" "))
    return copy


COPIES = {
    "everything": lambda own, other, rng: disguised(other, rng),
    "the code": lambda own, other, rng: own | disguised({at: t for at, t in other.items() if at.is_code}, rng),
    "the written answer": lambda own, other, rng: (
        own | disguised({a: t for a, t in other.items() if not a.is_code}, rng)
    ),
    "three functions": lambda own, other, rng: (
        own | disguised(dict(rng.sample([i for i in other.items() if i[0].is_code], 3)), rng)
    ),
}


def made_up_class(lab, size, seed, copiers):
    """Everyone's answers, and what was copied within each pair that copied."""
    rng = Random(f"{lab} {size} {seed}")
    work, copied = {f"s{k:03}": honest(lab, rng) for k in range(size)}, {}
    for k in range(copiers):
        first, second, kind = f"s{2 * k:03}", f"s{2 * k + 1:03}", list(COPIES)[(k + seed) % len(COPIES)]
        while len(work[first]) < len(LABS[lab]):  # people copy from someone who has done the work
            work[first] = honest(lab, rng)
        work[second], copied[first, second] = COPIES[kind](work[second], work[first], rng), kind
    return work, copied
