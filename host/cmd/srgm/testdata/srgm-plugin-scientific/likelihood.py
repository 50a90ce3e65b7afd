"""The maximum of the likelihood, with the number of faults profiled out."""

import numpy
from numpy.typing import NDArray
from scipy.optimize import minimize


def maximise(times: NDArray[numpy.float64], end: float, shape: float) -> tuple[float, float, float]:
    def fit(log_shape: float) -> tuple[float, float, float]:
        b = numpy.exp(log_shape) / end
        a = len(times) / -numpy.expm1(-b * end)
        return a, b, len(times) * (numpy.log(a * b) - 1) - b * times.sum()

    return fit(minimize(lambda x: -fit(x[0])[2], [numpy.log(shape)]).x[0])
