"""What the judge of splitting takes for granted. Its verdicts are tested by the sample answers."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from rarelab.checks import CheckFailed, calibration, exercise, tp11
from rarelab.checks.splitting import require_accuracy_on_budget
from rarelab.checks.splitting.plans import make_plan
from rarelab.checks.splitting.script import DIM, LARGEST_SIGMA, Halt, Script, _sources
from rarelab.estimators import one_at_a_time, union_sampling
from rarelab.problems import sonar_matrix
from rarelab.sampling import gaussian_move


def test_a_script_is_a_function_until_it_runs_out():
    script, x = Script([3.0, 1.0]), np.random.default_rng(0).normal(size=(3, DIM))
    assert script(x[[1, 0, 1]]).tolist() == [3, 1, 3]
    assert script(x[:2].astype(np.float32).tolist()).tolist() == [1, 3]
    with pytest.raises(Halt):
        script(x)


@pytest.mark.parametrize("sigma", [0.01, 0.3, LARGEST_SIGMA])
def test_every_proposal_is_traced_to_its_source(sigma):
    rng = np.random.default_rng(1)
    points, sources = list(rng.standard_normal((3, DIM))), []
    for _ in range(400):
        sources.append(len(points) - 1 - rng.integers(3))
        points.append(gaussian_move(points[sources[-1]], sigma, rng))
    assert _sources(np.array(points), sigma)[3:] == sources


@settings(max_examples=40, deadline=None)
@given(st.integers(2, 9), st.integers(1, 5), st.integers(0, 20), st.booleans(), st.integers(0, 99))
def test_a_plan_fixes_the_count_whatever_is_copied(n, moves, rounds, stuck, seed):
    plan = make_plan(np.random.default_rng(seed), n, moves, rounds, stuck=stuck)
    assert np.all(np.diff(plan.levels) > 0)
    assert one_at_a_time(plan.script(), DIM, plan.q, n, moves, 0.5, seed)[1] == rounds


@pytest.mark.parametrize(("share", "least", "most"), [(0.9, 0, 0.05), (0.1, 0.95, 1)])
def test_the_sequential_test_keeps_its_level_and_has_power(share, least, most):
    @exercise("guess(score, budget, rng)")
    def guess(judge):
        require_accuracy_on_budget(judge, lambda x: x[:, 0], 1, truth=1, factor=2, budget=1)

    def answer(score, budget, rng):
        return score([[1.0 if rng.random() < share else 3.0]])[0]

    failures = 0
    for seed in range(200):
        with calibration(level=0.05, seed=seed):
            try:
                guess.check(answer)
            except CheckFailed:
                failures += 1
    assert least <= failures / 200 <= most


@pytest.mark.parametrize("taps", [(1.0,) * 5, (1.0, 3.0, 2.0)])
def test_a_receiver_has_its_gains_and_its_true_rate(taps):
    score, rate = tp11._receiver(30, taps, (0.9, 1.0), 3.0)
    real = np.linspace(0.9, 1, 30 - len(taps))[:, None] * sonar_matrix(30, taps)
    x = np.random.default_rng(2).standard_normal((200_000, 30))
    np.testing.assert_allclose(score(x[:50]), (x[:50] @ real.T).max(axis=1))
    assert stats.binomtest(np.sum(score(x) > 3), len(x), rate).pvalue > 1e-4


@pytest.mark.parametrize(("samples", "length", "s"), [(700, 70, 6.75), (48, 30, 3.2)])
def test_the_margin_on_a_true_rate_is_six_standard_errors(samples, length, s):
    real = np.linspace(0.9, 0.98, samples - length)[:, None] * sonar_matrix(samples, [1] * length)
    error = union_sampling(real, s, 3000, rng=3).relative_error
    assert 6 * error * np.sqrt(3000 / tp11._TRUTH_DRAWS) < tp11._MARGIN - 1
