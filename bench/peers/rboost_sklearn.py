"""The full search of rboost/contaminated, with scikit-learn's SVR as the learner.

    python3 bench/peers/rboost_sklearn.py GAPS.csv

prints the chosen c, sigma and epsilon, their validation_rmse and the next_gap
as one JSON object, to compare with

    srgm fit GAPS.csv --model rboost/contaminated --set search=full

The file has one column, headed gap; a negative last value is failure-free
time, which the regression ignores.
"""

import json
import sys

import numpy as np
from sklearn.svm import SVR

# Each list has its simplest model first, which wins a tie.
SIGMAS = [2.0**v for v in range(15, -16, -1)]
COSTS = [2.5 * i for i in range(1, 41)]
EPSILONS = [i / 10 for i in range(11)]
ROUNDS = 10
# At its default of 1e-3, libsvm leaves an error in the fifth digit of the next gap.
TOLERANCE = 1e-6


def read_gaps(path):
    with open(path, encoding="utf-8") as file:
        lines = [line for line in file if line.strip() and not line.startswith("#")]
    if lines[0].strip() != "gap":
        sys.exit(f"{path}: expected one column headed gap")
    gaps = np.array([float(line) for line in lines[1:]])
    return gaps[gaps >= 0]


def extreme_points(n, epsilon):
    """Return the points of Proposition 1, one a row; at epsilon 0 they are one."""
    if epsilon == 0:
        return np.full((1, n), 1 / n)
    later = np.triu(np.ones((n, n)))
    return (1 - epsilon) / n + epsilon * later / later.sum(axis=1, keepdims=True)


def boost(x, y, points, c, sigma):
    """Run Algorithm 2 on y and the first len(y) of x; return the estimates at all x."""
    n = len(y)
    mix = np.full(len(points), 1 / len(points))
    votes, estimates = [], []
    for _ in range(ROUNDS if len(points) > 1 else 1):
        weights = mix @ points
        svr = SVR(C=c, gamma=sigma**-2, epsilon=0, tol=TOLERANCE)
        estimate = svr.fit(x[:n], y, sample_weight=weights).predict(x)
        errors = np.abs(y - estimate[:n])
        if errors.max() <= TOLERANCE:
            return estimate
        errors /= errors.max()
        loss = weights @ errors
        if loss <= 1e-9 or (loss > 0.5 - 1e-9 and not votes):
            return estimate
        if loss > 0.5 - 1e-9:
            break
        votes.append(np.log((1 - loss) / loss))
        estimates.append(estimate)
        mix *= np.exp(-votes[-1] * (1 - points @ errors))
        mix /= mix.sum()
    return np.average(estimates, axis=0, weights=votes)


def predict(gaps, ahead, sigma, c, epsilon):
    """Return the next gaps, learnt from standardised gaps and failure numbers."""
    n = len(gaps)
    x = np.arange(n + ahead)[:, None] / np.arange(n).std()
    y = (gaps - gaps.mean()) / gaps.std()
    return gaps.mean() + gaps.std() * boost(x, y, extreme_points(n, epsilon), c, sigma)[n:]


def short_gap(gaps):
    """Return the lower quartile of the recent positive gaps, the least prediction."""
    positive = gaps[gaps > 0]
    recent = np.sort(positive[-max(len(positive) // 5, 5) :])
    return recent[(len(recent) - 1) // 4]


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    gaps = read_gaps(sys.argv[1])
    training, validation = np.split(gaps, [(8 * len(gaps) + 5) // 10])
    cells = [(sigma, c, epsilon) for sigma in SIGMAS for c in COSTS for epsilon in EPSILONS]
    misses = np.array([predict(training, len(validation), *cell) - validation for cell in cells])
    scores = np.sqrt((misses**2).mean(axis=1))
    best = np.argmax(scores <= scores.min() + 1e-6 * training.std())
    sigma, c, epsilon = cells[best]
    next_gap = max(predict(gaps, 1, *cells[best])[0], short_gap(gaps))
    result = {"c": c, "sigma": sigma, "epsilon": epsilon, "validation_rmse": scores[best], "next_gap": next_gap}
    print(json.dumps(result))


if __name__ == "__main__":
    main()
