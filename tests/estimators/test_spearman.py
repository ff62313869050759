"""The exact count, the tilted permutations and the choice of q, against plain enumeration."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rarelab.estimators import EstimateWarning
from rarelab.estimators.ranks import spearman, tilt_choice, tilted

RANKS = st.integers(1, 20).flatmap(
    lambda k: st.tuples(*(st.integers(1, m) for m in range(1, k + 1)))
)


def all_ranks(k):
    return np.array(list(itertools.product(*(range(1, m + 1) for m in range(1, k + 1)))))


def out_of_order(x):
    return sum(a > b for a, b in itertools.combinations(x, 2))


@pytest.mark.parametrize("k", range(1, 9))
def test_the_count_agrees_with_a_list_of_all_permutations(k):
    scores = np.array(list(itertools.permutations(range(1, k + 1)))) @ np.arange(1, k + 1)
    assert np.array_equal(spearman.spearman_counts(k), np.bincount(scores))
    for s in (-3, scores.min(), scores.mean() + 0.25, scores.max(), scores.max() + 1, 1e30):
        assert spearman.spearman_tail(k, s) == np.mean(scores >= s)


def test_the_counts_for_sixteen():
    counts = {1300: 1084284658714, 1400: 25259792321, 1450: 388692977, 1490: 7270, 1496: 1}
    for s, count in counts.items():
        assert spearman.spearman_tail(16, s) == count / math.factorial(16)
    law = spearman.spearman_counts(16)[816:]
    assert law.sum() == math.factorial(16) and np.array_equal(law, law[::-1])


def test_the_score_is_spearmans_coefficient_rescaled():
    y = np.random.default_rng(0).normal(size=16)
    assert spearman.rank_score(y) == pytest.approx(1156 + 340 * stats.spearmanr(range(16), y)[0])


@given(RANKS)
def test_relative_ranks_are_places_of_insertion(r):
    x = []
    for value, place in enumerate(r, 1):
        x.insert(place - 1, value)
    assert tilted.to_permutation(r).tolist() == x
    assert tilted.to_permutation([r, r]).tolist() == [x, x]
    assert tilted.inversions(r) == out_of_order(x)
    assert tilted.scores(r) == spearman.rank_score(x)


@pytest.mark.parametrize("q", [0.4, 0.9, 1])
def test_draws_and_weights_follow_q_to_the_inversions(q):
    ranks = all_ranks(4)
    law = np.array([q ** out_of_order(x) for x in tilted.to_permutation(ranks)], dtype=float)
    law /= law.sum()
    assert tilted.tilt_weights(ranks, q) == pytest.approx(1 / 24 / law)
    counts = np.unique(tilted.tilted_ranks(50_000, 4, q, 0), axis=0, return_counts=True)[1]
    assert stats.chisquare(counts, 50_000 * law).pvalue > 1e-3


@pytest.mark.parametrize(("k", "s"), [(6, 80), (7, 131)])
def test_exact_and_pilot_variances_against_enumeration(k, s):
    ranks = all_ranks(k)
    alarms = tilted.scores(ranks) >= s
    square = np.mean(alarms * tilted.tilt_weights(ranks, 0.6))
    assert tilt_choice.tilted_variance(k, s, 0.6) == pytest.approx(square / alarms.mean() ** 2 - 1)
    assert tilt_choice.second_moment(ranks, alarms, 1, 0.6) == pytest.approx(square)


@pytest.mark.parametrize(
    ("s", "q", "variance"), [(1400, 0.7, 4.36), (1475, 0.5, 7.44), (1490, 0.3, 6.57)]
)
def test_the_relative_variance_of_one_tilted_draw(s, q, variance):
    assert tilt_choice.tilted_variance(16, s, q) == pytest.approx(variance, abs=0.005)
    p, (value, error) = spearman.spearman_tail(16, s), tilted.false_alarm(16, s, q, 100_000, 0)
    assert abs(value - p) < 4 * error
    assert (error / p) ** 2 * 100_000 == pytest.approx(variance, rel=0.25)


def test_the_papers_curve_down_to_one_over_sixteen_factorial():
    for s in [*range(1300, 1496, 15), 1496]:
        value = tilted.false_alarm(16, s, tilt_choice.paper_tilt(16, s), 1000, s)[0]
        assert value / spearman.spearman_tail(16, s) == pytest.approx(1, abs=0.35)


def test_the_papers_chain_of_permutations():
    """For each sum of relative ranks, it gives the largest values the highest ranks it can."""
    ranks = all_ranks(6)
    inverted = tilted.inversions(ranks)
    chain = [max(ranks[inverted == i].tolist(), key=lambda r: r[::-1]) for i in range(16)]
    for s in range(56, 92):
        assert tilt_choice.bound_inversions(6, s) == np.sum(tilted.scores(chain) >= s) - 1


@pytest.mark.parametrize("s", [1300, 1400, 1450, 1490])
def test_each_curve_f_has_one_minimum(s):
    qs = np.linspace(0.03, 1, 98)
    f = np.array([tilt_choice.paper_bound(16, s, q) for q in qs])
    assert np.count_nonzero(np.diff(np.sign(np.diff(f)))) == 1
    assert tilt_choice.paper_tilt(16, s) == pytest.approx(qs[f.argmin()], abs=0.015)
    assert f[-1] == pytest.approx(1)


def test_the_papers_bound_is_no_bound():
    """At s = 1490 it would make the mean square smaller than the square of the mean."""
    least = tilt_choice.paper_bound(16, 1490, tilt_choice.paper_tilt(16, 1490))
    assert least < spearman.spearman_tail(16, 1490)


@pytest.mark.parametrize("s", [330, 370, 382])
def test_a_pilot_finds_almost_the_best_q(s):
    best = min(tilt_choice.tilted_variance(10, s, q) for q in np.arange(0.1, 1, 0.05))
    assert tilt_choice.tilted_variance(10, s, tilt_choice.pilot_tilt(10, s, 0)) < 1.2 * best


def test_tilted_sampling_goes_past_the_exact_count():
    """Of 40 values: the increasing order, 39 single swaps and C(38, 2) pairs of swaps."""
    estimate = tilt_choice.tilted_sampling(40, spearman.top_score(40) - 2, 5000, 0)
    truth = (1 + 39 + math.comb(38, 2)) / math.factorial(40)
    assert abs(estimate.value - truth) < 4 * estimate.std_error < 0.3 * truth
    assert estimate.calls > 5000


def test_a_bad_tilt_gets_a_warning():
    with pytest.warns(EstimateWarning, match="q=None"):
        assert tilt_choice.tilted_sampling(16, 1490, 1000, 0, q=1).is_upper_bound


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (spearman.spearman_tail, (19, 2000), "at most 18.*tilted_sampling"),
        (spearman.spearman_tail, (0, 1), "k must be at least 1"),
        (spearman.spearman_tail, (5, math.nan), "s must be finite"),
        (spearman.rank_score, ([1, 2, 1],), "equal values"),
        (tilted.to_permutation, ([1, 3, 1],), "from 1 to m"),
        (tilted.tilted_ranks, (5, 4, 1.5), "q must lie"),
        (tilted.false_alarm, (16, 1497, 0.5, 100), "largest is 1496"),
        (tilt_choice.tilted_variance, (8, 200, 0.001), "q must be at least"),
        (tilt_choice.second_moment, ([[1, 2]], [True, False], 0.5, 0.5), "one value for each"),
    ],
)
def test_bad_input_is_named(function, arguments, words):
    with pytest.raises(ValueError, match=words):
        function(*arguments)
