import numpy as np

from rarelab.estimators.ranks import tilted


def pair(z):
    return np.mean(z), np.std(z) / np.sqrt(len(z))


def draws(k, q, n, rng):
    r = tilted.tilted_ranks(n, k, q, rng)
    return tilted.scores(r), tilted.tilt_weights(r, q)


def right_loop(k, s, q, n, rng):
    r, terms = tilted_ranks(n, k, q, rng), []  # noqa: F821
    for row, weight in zip(r, tilt_weights(r, q), strict=True):  # noqa: F821
        x = to_permutation(row)  # noqa: F821
        terms.append(weight if sum(i * v for i, v in enumerate(x, 1)) >= s else 0)
    return pair(terms)


def right_all_rows_at_once(k, s, q, n, rng):
    scores, w = draws(k, q, n, rng)
    p = w[scores >= s].sum() / n
    return [p, np.sqrt((np.sum(w[scores >= s] ** 2) / n - p**2) / (n - 1))]


def wrong_strict(k, s, q, n, rng):
    """equal to s"""
    scores, w = draws(k, q, n, rng)
    return pair(w * (scores > s))


def wrong_no_weights(k, s, q, n, rng):
    """Where are the weights"""
    return pair(draws(k, q, n, rng)[0] >= s)


def wrong_alarms_only(k, s, q, n, rng):
    """alarms only"""
    scores, w = draws(k, q, n, rng)
    return pair(w[scores >= s])


def wrong_plain_monte_carlo(k, s, q, n, rng):
    """plain Monte Carlo"""
    return pair(draws(k, 1, n, rng)[0] >= s)


def wrong_self_normalised(k, s, q, n, rng):
    """sum of the weights"""
    scores, w = draws(k, q, n, rng)
    return pair(w * (scores >= s) / w.mean())


def wrong_scores_the_relative_ranks(k, s, q, n, rng):
    """score the relative ranks"""
    r = tilted.tilted_ranks(n, k, q, rng)
    return pair(tilted.tilt_weights(r, q) * (r @ np.arange(1, k + 1) >= s))


def wrong_deviation_for_error(k, s, q, n, rng):
    """deviation of one term"""
    scores, w = draws(k, q, n, rng)
    return np.mean(w * (scores >= s)), np.std(w * (scores >= s))


def wrong_error_from_the_alarms(k, s, q, n, rng):
    """zeros of the quiet draws"""
    scores, w = draws(k, q, n, rng)
    return np.mean(w * (scores >= s)), np.std(w[scores >= s]) / np.sqrt(n)
