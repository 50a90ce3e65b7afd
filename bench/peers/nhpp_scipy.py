"""Rsrat's 11 models fitted with SciPy: the multiplier profiled out, Nelder-Mead from three starts.

    python3 bench/peers/nhpp_scipy.py TOLERANCE FILE...

prints the log-likelihoods as one JSON object. A tolerance of 0 leaves SciPy's defaults. It
computes no intervals. A file has the column
gap, or the columns time and count. The distributions are written with scipy.special, which is
several times faster than scipy.stats.
"""

import json
import sys
from pathlib import Path

import numpy as np
from scipy import optimize, special

LOG_SQRT_2PI = 0.5 * np.log(2 * np.pi)

# Standard distributions, as the log of the survival function and of the density.
NORMAL = (lambda z: special.log_ndtr(-z), lambda z: -z * z / 2 - LOG_SQRT_2PI)
LOGISTIC = (lambda z: -np.logaddexp(0, z), lambda z: z - 2 * np.logaddexp(0, z))
GUMBEL_MIN = (lambda z: -np.exp(z), lambda z: z - np.exp(z))
GUMBEL_MAX = (lambda z: np.log(-np.expm1(-np.exp(-z))), lambda z: -z - np.exp(-z))


def truncated(standard):
    survival, density = standard

    def cdf(t, p):
        return -np.expm1(survival((t - p[0]) / np.exp(p[1])) - survival(-p[0] / np.exp(p[1])))

    def log_pdf(t, p):
        return density((t - p[0]) / np.exp(p[1])) - p[1] - survival(-p[0] / np.exp(p[1]))

    return cdf, log_pdf, 2


def of_log_time(standard):
    survival, density = standard

    def cdf(t, p):
        return -np.expm1(survival((np.log(t) - p[0]) / np.exp(p[1])))

    def log_pdf(t, p):
        return density((np.log(t) - p[0]) / np.exp(p[1])) - p[1] - np.log(t)

    return cdf, log_pdf, 2


MODELS = {
    "goel-okumoto": (lambda t, p: -np.expm1(-np.exp(p[0]) * t), lambda t, p: p[0] - np.exp(p[0]) * t, 1),
    "gamma": (
        lambda t, p: special.gammainc(np.exp(p[1]), np.exp(p[0]) * t),
        lambda t, p: np.exp(p[1]) * (p[0] + np.log(t)) - np.log(t) - np.exp(p[0]) * t - special.gammaln(np.exp(p[1])),
        2,
    ),
    "pareto": (
        lambda t, p: -np.expm1(-np.exp(p[1]) * np.log1p(t / np.exp(p[0]))),
        lambda t, p: p[1] - p[0] - (np.exp(p[1]) + 1) * np.log1p(t / np.exp(p[0])),
        2,
    ),
    "truncated-normal": truncated(NORMAL),
    "inflection-s": truncated(LOGISTIC),
    "truncated-gumbel-max": truncated(GUMBEL_MAX),
    "truncated-gumbel-min": truncated(GUMBEL_MIN),
    "log-normal": of_log_time(NORMAL),
    "log-logistic": of_log_time(LOGISTIC),
    "frechet": of_log_time(GUMBEL_MAX),
    "weibull": of_log_time(GUMBEL_MIN),
}
STARTS = [(0.0, 0.0), (-1.0, -1.0), (1.0, 0.5)]


def likelihood(path):
    """Return a function of a model and its parameters, on time scaled to [0, 1]."""
    table = np.genfromtxt(path, delimiter=",", names=True)
    if "gap" in table.dtype.names:
        end = np.abs(table["gap"]).sum()
        times = np.cumsum(table["gap"][table["gap"] >= 0]) / end
        n = len(times)
        constant = n * np.log(n / end) - n
        return lambda cdf, log_pdf, p: constant + log_pdf(times, p).sum() - n * np.log(cdf(1.0, p))
    edges, counts = np.append(0, table["time"]) / table["time"][-1], table["count"]
    n, seen = counts.sum(), counts > 0
    constant = n * np.log(n) - n - special.gammaln(counts + 1).sum()

    def of_counts(cdf, _, p):
        values = cdf(edges, p)
        return constant + counts[seen] @ np.log(np.diff(values)[seen] / values[-1])

    return of_counts


def fit(log_likelihood, tolerance, cdf, log_pdf, size):
    def loss(p):
        value = -log_likelihood(cdf, log_pdf, p)
        return value if np.isfinite(value) else 1e300

    options = {"xatol": tolerance, "fatol": tolerance, "maxfev": 4000} if tolerance else {}
    return -min(optimize.minimize(loss, start[:size], method="Nelder-Mead", options=options).fun for start in STARTS)


def main():
    np.seterr(all="ignore")
    fits = {}
    for path in sys.argv[2:]:
        log_likelihood = likelihood(path)
        for name, model in MODELS.items():
            fits[f"{Path(path).stem} classic/{name}"] = fit(log_likelihood, float(sys.argv[1]), *model)
    print(json.dumps(fits))


if __name__ == "__main__":
    main()
