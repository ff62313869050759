"""Tilted permutations: importance sampling for Spearman's test (lab 08).

Build a permutation by inserting 1, 2, ..., k in turn, the value m at the place r_m among the
first m. These *relative ranks* are independent and uniform when the permutation is uniform.
The value m lands ahead of m - r_m smaller ones, so the number of inversions is the sum of the
m - r_m. Tilting draws r_m with a probability proportional to q^(m - r_m), and so the whole
permutation with a probability proportional to q^inversions. A small q favours increasing
orders, and q = 1 is the uniform law.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from rarelab._arguments import Floats, Integers, as_floats, as_integer, as_number, as_positive
from rarelab.estimators.ranks.spearman import top_score
from rarelab.estimators.weighting.weights import WeightSums, as_pair, sum_in_blocks
from rarelab.sampling.source import Seed, as_generator


def tilted_ranks(n: int, k: int, q: float, rng: Seed = None) -> Integers:
    """`n` rows of relative ranks, with P(r_m = i) proportional to q^(m - i) for i = 1, ..., m."""
    n, k, q, rng = as_integer(n, "n"), as_integer(k, "k", 1), as_tilt(q), as_generator(rng)
    heights, sizes = np.cumsum(q ** np.arange(k)), np.arange(1, k + 1)
    return sizes - np.searchsorted(heights, rng.random((n, k)) * heights)  # m - r_m, by inversion


def to_permutation(r: ArrayLike) -> Integers:
    """The permutation of 1, ..., k with the relative ranks `r`, or one for each row of `r`.

    Examples
    --------
    >>> to_permutation([1, 1, 3, 2])
    array([2, 4, 1, 3])
    """
    return _places(as_ranks(r)).argsort(axis=-1) + 1


def inversions(r: ArrayLike) -> Integers:
    """The number of pairs that are out of order, for each row of relative ranks."""
    ranks = as_ranks(r)
    counts: Integers = (np.arange(1, ranks.shape[-1] + 1) - ranks).sum(axis=-1)
    return counts


def scores(r: ArrayLike) -> Integers:
    """Spearman's score for each row of relative ranks: the sum of value times place."""
    places = _places(as_ranks(r))
    return places @ np.arange(1, places.shape[-1] + 1)


def log_weight(inverted: ArrayLike, k: int, q: float) -> Floats:
    """ln of the uniform probability over the tilted one, given the number of inversions."""
    k, q = as_integer(k, "k", 1), as_tilt(q)
    log_constant = np.log(np.cumsum(q ** np.arange(k)) / np.arange(1, k + 1)).sum()
    return float(log_constant) - as_floats(inverted, "inverted") * math.log(q)


def tilt_weights(r: ArrayLike, q: float) -> Floats:
    """The importance weight of each row of relative ranks, drawn with the tilt `q`."""
    ranks = as_ranks(r)
    return np.exp(log_weight(inversions(ranks), ranks.shape[-1], q))


def false_alarm(k: int, s: float, q: float, n: int, rng: Seed = None) -> tuple[float, float]:
    """P(score >= s) from `n` draws with the tilt `q`, and its standard error.

    With no hits the error is unknown, and so infinite. `tilted_sampling` chooses q by itself.
    """
    return as_pair(tilted_sums(k, s, q, n, rng))


def tilted_sums(k: int, s: float, q: float, n: int, rng: Seed = None) -> WeightSums:
    """The sums of the weights of the alarms among `n` tilted draws."""
    k, s, generator = as_integer(k, "k", 1), as_threshold(k, s), as_generator(rng)

    def log_terms(size: int) -> Floats:
        r = tilted_ranks(size, k, q, generator)
        return np.where(scores(r) >= s, log_weight(inversions(r), k, q), -np.inf)

    return sum_in_blocks(log_terms, n, k, "tilted permutations")


def as_tilt(q: object, name: str = "q") -> float:
    """A coefficient in (0, 1]."""
    if (tilt := as_positive(q, name)) > 1:
        raise ValueError(f"{name} must lie in (0, 1], not {q}")
    return tilt


def as_threshold(k: int, s: object) -> float:
    """A threshold that some permutation of `k` reaches."""
    if (threshold := as_number(s, "s")) > top_score(k):
        raise ValueError(f"no score reaches s = {s}: for k = {k} the largest is {top_score(k)}")
    return threshold


def as_ranks(r: ArrayLike) -> Integers:
    """One row of relative ranks, or a matrix of rows."""
    ranks = as_floats(r, "r")
    if ranks.ndim not in (1, 2) or not ranks.shape[-1]:
        raise ValueError(f"r must have the shape (k,) or (n, k), not {ranks.shape}")
    if np.any((ranks < 1) | (ranks > np.arange(1, ranks.shape[-1] + 1)) | (ranks != ranks.round())):
        raise ValueError("the m-th relative rank in r must be a whole number from 1 to m")
    return ranks.astype(np.int64)


def _places(ranks: Integers) -> Integers:
    """Where each value ends up: a newcomer pushes on those that stand at its place or beyond."""
    places = ranks.T.copy()
    for m in range(1, len(places)):
        places[:m] += places[:m] >= places[m]
    return places.T
