import math
import tracemalloc
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from rarelab.estimators import EstimateWarning, blocks
from rarelab.estimators.weighting.importance import importance_sampling

pytestmark = pytest.mark.filterwarnings("error")
NORMAL, PLANE = stats.norm(), stats.multivariate_normal(np.zeros(2))


def run(h, target, proposal, n=20_000, rng=0, **options):
    return importance_sampling(h, n, rng, target=target, proposal=proposal, **options)


@pytest.mark.parametrize(
    ("h", "target", "proposal", "truth"),
    [
        (lambda x: x > 6, NORMAL, stats.norm(6), 9.865876e-10),
        (lambda x: x > 30, NORMAL, stats.norm(30), stats.norm.sf(30)),
        (lambda x: x > 6, NORMAL, stats.expon(6, 1 / 6), 9.865876e-10),
        (lambda x: x > 2, stats.cauchy(), stats.pareto(1, scale=2), 0.147584),
        (lambda x: x**3, stats.norm(-1), stats.t(3), -4),
        (lambda x: -1.0 * (x > 30), NORMAL, stats.norm(30), -stats.norm.sf(30)),
        (np.log, stats.expon(), stats.cauchy(), -np.euler_gamma),
        (lambda k: k >= 40, stats.poisson(5), stats.poisson(40), stats.poisson.sf(39, 5)),
        (lambda x: x.min(axis=1) > 4, PLANE, [stats.norm(4)] * 2, stats.norm.sf(4) ** 2),
        (
            lambda x: x.sum(axis=1) > 8,
            [NORMAL, NORMAL],
            stats.multivariate_normal([4, 4]),
            stats.norm.sf(8 / math.sqrt(2)),
        ),
    ],
)
def test_known_means(h, target, proposal, truth):
    estimate = run(h, target, proposal)
    assert abs(estimate.value - truth) < 4 * estimate.std_error < 0.25 * abs(truth)


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_the_newer_laws_of_scipy():
    estimate = run(lambda x: x > 6, stats.Normal(), stats.Normal(mu=6))
    assert estimate.value == pytest.approx(9.865876e-10, rel=0.08)


@pytest.mark.parametrize("self_normalised", [False, True])
def test_intervals_cover_95_per_cent(self_normalised):
    options = {"n": 1000, "self_normalised": self_normalised}
    proposal = stats.norm(0.5, 2)
    covered = sum(run(np.square, NORMAL, proposal, rng=i, **options).covers(1) for i in range(300))
    assert stats.binomtest(covered, 300, 0.95).pvalue > 1e-3


@pytest.mark.parametrize("self_normalised", [False, True])
def test_blocks_give_the_textbook_formulas(self_normalised, monkeypatch):
    monkeypatch.setattr(blocks, "BLOCK_NUMBERS", 111)
    y = 2 * np.random.default_rng(0).standard_normal(1000)
    w = NORMAL.pdf(y) / stats.norm.pdf(y, 0, 2)
    mean = np.average(y**3, weights=w) if self_normalised else np.mean(w * y**3)
    terms = w * (y**3 - mean) / w.mean() if self_normalised else w * y**3
    estimate = run(lambda x: x**3, NORMAL, stats.norm(0, 2), 1000, self_normalised=self_normalised)
    assert (estimate.value, estimate.std_error) == pytest.approx((mean, stats.sem(terms)))


@given(st.floats(-2000, 2000))
def test_self_normalised_weights_ignore_the_constant(constant):
    def estimate(c):
        return run(np.square, lambda x: c - x**2 / 2, stats.laplace(), 500, self_normalised=True)

    assert estimate(constant).value == pytest.approx(estimate(0).value)


def test_the_optimal_proposal_has_no_error():
    estimate = run(lambda x: x > 50, stats.expon(), stats.expon(50))
    assert estimate.value == pytest.approx(math.exp(-50), rel=1e-12, abs=0)
    assert estimate.relative_error < 1e-9


def test_no_hits_give_an_upper_bound():
    plain = run(lambda x: x > 9, NORMAL, NORMAL, 1000)
    assert plain.is_upper_bound and plain.interval[1] == pytest.approx(1 - 0.025**0.001)
    with pytest.warns(EstimateWarning, match="No draw hit"):
        weighted = run(lambda x: x > 9, NORMAL, stats.norm(1), 1000)
    assert weighted.is_upper_bound and weighted.std_error > 0


@pytest.mark.parametrize(
    ("h", "target", "proposal", "self_normalised"),
    [
        (lambda x: x > 2, stats.cauchy(), stats.norm(2), False),
        (lambda x: x > 1, NORMAL, stats.uniform(1, 1), False),
        (lambda x: x > 3, NORMAL, stats.norm(3, 0.1), False),
        (lambda x: x > 3, NORMAL, stats.norm(8), False),
        (lambda x: x > 4, NORMAL, stats.norm(4), True),
        (lambda x: x > 4, NORMAL, stats.expon(4), True),
        (lambda x: x[:, 0] ** 2, PLANE, [stats.norm(0, 0.45)] * 2, False),
    ],
)
def test_bad_proposals_always_get_a_warning(h, target, proposal, self_normalised):
    for seed in range(10):
        with pytest.warns(EstimateWarning, match="proposal"):
            run(h, target, proposal, rng=seed, self_normalised=self_normalised)


@pytest.mark.parametrize("s", [0, 2, 6])
def test_good_proposals_get_none(s):
    with warnings.catch_warnings(record=True) as caught:
        for seed in range(30):
            run(lambda x: x > s, NORMAL, stats.norm(s), 2000, seed)
    assert not caught


def test_memory_does_not_grow_with_n():
    peaks = []
    for n in (600_000, 3_000_000):
        tracemalloc.start()
        run(lambda x: x > 4, NORMAL, stats.norm(4), n)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0]


def test_progress_can_be_shown(capsys):
    run(np.cos, NORMAL, NORMAL, progress=True)
    assert "importance sampling" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("h", "target", "proposal", "error", "words"),
    [
        (lambda x: np.where(x > 0, x, np.nan), NORMAL, NORMAL, ValueError, "h is NaN"),
        (lambda x: np.where(x > 0, x, np.inf), NORMAL, NORMAL, ValueError, "h is infinite"),
        (np.sum, NORMAL, NORMAL, ValueError, "one number per point"),
        (np.cos, PLANE, PLANE, ValueError, "one number per point"),
        (lambda x: None, NORMAL, NORMAL, TypeError, "real numbers"),
        (4, NORMAL, NORMAL, TypeError, "h must be a function"),
        (np.cos, NORMAL, np.cos, TypeError, "proposal must be a law"),
        (np.cos, "normal", NORMAL, TypeError, "target must be"),
        (np.cos, stats.poisson(2), NORMAL, ValueError, "both discrete"),
        (np.cos, PLANE, NORMAL, ValueError, "dimension 2"),
        (np.cos, stats.uniform(), stats.uniform(5), ValueError, "possible under the target"),
    ],
)
def test_bad_input_is_named(h, target, proposal, error, words):
    with pytest.raises(error, match=words):
        run(h, target, proposal, 100)
