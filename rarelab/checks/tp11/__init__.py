"""The visible checks of lab 11, the sonar project."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from rarelab._arguments import Floats
from rarelab.checks import Call, Judge, exercise, labelled, splitting
from rarelab.checks.splitting.script import as_rows
from rarelab.checks.tp11 import slips
from rarelab.checks.tp11.autopsy import explain
from rarelab.estimators import steps, union_sampling
from rarelab.problems import sonar_matrix

__all__ = [
    "alarm_bounds",
    "detection_rates",
    "false_alarm",
    "filter_matrix",
    "log_weights",
    "sea_trial",
    "threshold_for",
]

BUDGET = 20_000
_TRUTH_DRAWS = 12_000
_MARGIN = 1.05  # a true value is itself simulated: this is at least 6 of its standard errors


@exercise(
    "filter_matrix(samples, taps)",
    reference=sonar_matrix,
    slips=slips.FILTER_MATRIX,
)
def filter_matrix(judge: Judge) -> None:
    for samples, taps in [(5, [3.0, 4.0]), (9, [1.0, -2, 0.5, 4]), (3, [2.0]), (700, [1.0] * 70)]:
        judge.call(samples=samples, taps=np.array(taps)).equals(sonar_matrix(samples, taps))


@exercise(
    "alarm_bounds(s, m)",
    reference=steps.alarm_bounds,
    ruled_out=["rarelab.sonar_bounds"],
    slips=slips.ALARM_BOUNDS,
)
def alarm_bounds(judge: Judge) -> None:
    for s, m in [(3.5, 630), (1.0, 630), (9.0, 630), (2.0, 1)]:
        judge.call(s=s, m=m).equals(steps.alarm_bounds(s, m), rtol=1e-6, atol=0)


@exercise(
    "log_weights(outputs, s)",
    reference=steps.log_weights,
    slips=slips.LOG_WEIGHTS,
)
def log_weights(judge: Judge) -> None:
    for shape, s in [((3, 4), 2.0), ((50, 630), 7.0), ((1, 1), 3.0), ((6, 6), 50.0)]:
        outputs = judge.rng.normal(size=shape)
        outputs[::2, 0] += s
        call = judge.call(outputs=outputs, s=s)
        call.equals(steps.log_weights(outputs, s), atol=1e-8)


def _drift(gains: tuple[float, ...], outputs: int) -> Floats:
    """The gain of each output, on straight lines through evenly spaced `gains`."""
    return np.interp(np.linspace(0, 1, outputs), np.linspace(0, 1, len(gains)), gains)


@cache
def _receiver(
    samples: int, taps: tuple[float, ...], gains: tuple[float, ...], s: float
) -> tuple[Callable[[Floats], Floats], float]:
    """A score whose gain drifts through `gains` along the outputs, and its false-alarm rate."""
    matrix = sonar_matrix(samples, taps)
    drift = _drift(gains, len(matrix))
    real, length = drift[:, None] * matrix, len(taps)

    def score(x: Floats) -> Floats:
        rows = as_rows(x, samples)
        if len(set(taps)) > 1:
            return np.asarray((rows @ real.T).max(axis=1))
        sums = rows[:, :-1].cumsum(axis=1)  # a flat filter is a difference of running sums
        outputs = sums[:, length - 1 :].copy()
        outputs[:, 1:] -= sums[:, :-length]
        return np.asarray((outputs * drift).max(axis=1) * real[0, 0] / drift[0])

    return score, union_sampling(real, s, _TRUTH_DRAWS, rng=0, progress=False).value


def sea_trial(
    judge: Judge,
    samples: int,
    taps: tuple[float, ...],
    gains: tuple[float, ...],
    s: float,
    factor: float,
) -> Call:
    """Test `false_alarm` on one receiver. Returns a call whose score has no budget."""
    score, truth = _receiver(samples, taps, gains, s)
    matrix = sonar_matrix(samples, taps)
    given: dict[str, Any] = {"matrix": matrix, "s": s, "budget": BUDGET}
    real = _drift(gains, len(matrix))[:, None] * matrix
    why = partial(explain, judge, real, truth, factor, **given)
    call = splitting.require_accuracy_on_budget(
        judge, score, samples, truth, factor, margin=_MARGIN, explain=why, **given
    )
    call.arguments["score"] = labelled("the sonar's score", score)
    return call


@exercise(
    "false_alarm(score, matrix, s, budget, rng)",
    reference=steps.false_alarm,
    ruled_out=[*splitting.READY_MADE, "rarelab.first_levels", "rarelab.subset_estimate"],
    builds_on=[filter_matrix, alarm_bounds, log_weights],
)
def false_alarm(judge: Judge) -> None:
    # Uneven gains expose a proposal that neglects some places. Outputs that are much alike
    # expose a weight that neglects some components.
    uneven = (0.9,) * 8 + (1.0,) * 3
    sea_trial(judge, 40, (1.0, 3.0, 2.0), gains=uneven, s=3.7, factor=1.5).require_rng()
    sea_trial(judge, 48, (1.0,) * 30, gains=(0.9, 0.92), s=3.2, factor=1.5)
    sea_trial(judge, 700, (1.0,) * 70, gains=(0.92, 0.97, 0.9), s=6.8, factor=4)


@exercise(
    "threshold_for(p, thresholds, rates)",
    reference=steps.threshold_for,
    slips=slips.THRESHOLD_FOR,
)
def threshold_for(judge: Judge) -> None:
    thresholds, rates = np.array([4.5, 6, 7, 7.5]), np.array([4.3e-4, 1.9e-7, 2.9e-10, 8e-12])
    for p in (1e-8, 1e-4, 1e-10, 1.9e-7, 4.3e-4, 8e-12):
        call = judge.call(p=p, thresholds=thresholds, rates=rates)
        call.equals(steps.threshold_for(p, thresholds, rates))


@exercise(
    "detection_rates(noise, echo, matrix, thresholds)",
    reference=steps.detection_rates,
    slips=slips.DETECTION_RATES,
)
def detection_rates(judge: Judge) -> None:
    for records, samples, thresholds in [(200, 30, [3.0, 1.5, 4, 2.5]), (1, 12, [-9.0])]:
        matrix = sonar_matrix(samples, [1, 3, 2])
        given = {
            "noise": judge.rng.normal(size=(records, samples)),
            "echo": 2.5 * matrix[4],
            "matrix": matrix,
            "thresholds": np.array(thresholds),
        }
        judge.call(**given).equals(steps.detection_rates(**given))
