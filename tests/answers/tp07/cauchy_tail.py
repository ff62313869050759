import numpy as np
from scipy import stats


def pair(z):
    return np.mean(z), np.std(z) / np.sqrt(len(z))


def right_loop(s, n, rng):
    return pair([1 / (np.pi * s * (1 + (rng.random() / s) ** 2)) for _ in range(n)])


def right_as_a_pareto_proposal(s, n, rng):
    x = s / (1 - rng.random(n))
    return pair(stats.cauchy.pdf(x) / (s / x**2))


def wrong_no_length(s, n, rng):
    """length of the interval"""
    return pair(stats.cauchy.pdf(rng.uniform(0, 1 / s, n)))


def wrong_no_derivative(s, n, rng):
    """derivative"""
    return pair(stats.cauchy.pdf(1 / rng.uniform(0, 1 / s, n)) / s)


def wrong_third_estimator(s, n, rng):
    """estimator 3"""
    return pair(0.5 - s * stats.cauchy.pdf(rng.uniform(0, s, n)))


def wrong_closed_form(s, n, rng):
    """rules out"""
    return np.arctan(1 / s) / np.pi, 0.0


def wrong_error_not_scaled(s, n, rng):
    """but not its error"""
    mean, error = pair(1 / (np.pi * (1 + rng.uniform(0, 1 / s, n) ** 2)))
    return mean / s, error


def wrong_keeps_the_length_of_the_example(s, n, rng):
    """right for s = 2 only"""
    return pair(0.5 / (np.pi * (1 + rng.uniform(0, 1 / s, n) ** 2)))
