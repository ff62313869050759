import numpy as np
from scipy import special, stats

from rarelab import diagnostics


def right_table(n, simulations, rng):
    u = np.sort(rng.random((n, simulations)), axis=0).T
    return abs(u - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def right_loop_on_normal_samples(n, simulations, rng):
    return [diagnostics.ks_distance(rng.normal(size=n), special.ndtr) for _ in range(simulations)]


def right_scipy_for_each_value(n, simulations, rng):
    def cdf(x):
        return np.array([stats.norm.cdf(value) for value in x])

    return [diagnostics.ks_distance(rng.normal(size=n), cdf) for _ in range(simulations)]


def wrong_rate_for_mean(n, simulations, rng):
    """the very law that you draw from"""
    u = 1 - np.exp(-0.2 * np.sort(rng.exponential(0.2, (simulations, n))))
    return abs(u - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def wrong_tops_only(n, simulations, rng):
    """only one end"""
    return abs(np.arange(1, n + 1) / n - np.sort(rng.random((simulations, n)))).max(axis=1)


def wrong_sorts_the_columns(n, simulations, rng):
    """check `axis`"""
    u = np.sort(rng.random((simulations, n)), axis=0)
    return abs(u - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def wrong_never_sorts(n, simulations, rng):
    """not in order"""
    return abs(rng.random((simulations, n)) - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def wrong_one_sample(n, simulations, rng):
    """fresh sample"""
    return np.full(simulations, diagnostics.ks_distance(rng.random(n), lambda u: u))


def wrong_global_generator(n, simulations, rng):
    """ignores its `rng`"""
    u = np.sort(np.random.rand(simulations, n))
    return abs(u - (np.arange(n) + 0.5) / n).max(axis=1) + 0.5 / n


def wrong_scipys_law(n, simulations, rng):
    """rules out"""
    return np.resize(stats.kstwo.rvs(n, size=3, random_state=rng), simulations)
