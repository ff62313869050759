"""Judge an estimate of a probability by any method: its accuracy, and the calls that it costs."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rarelab._arguments import Floats
from rarelab.checks import Call, Judge, labelled
from rarelab.checks.splitting.script import Halt, as_rows, call_until_halted, refuse

SHARE = 0.9  # of the runs of a right answer are on target
_LEAD_TO_PASS, _SPARE_RUNS = 3, 10


class Meter:
    """A score that counts the points that it is given, and halts the run beyond its budget."""

    def __init__(self, score: Callable[[Floats], Floats], dim: int, budget: int) -> None:
        self.calls, self._score, self._dim, self._budget = 0, score, dim, budget

    def __call__(self, x: Any) -> Floats:
        rows = as_rows(x, self._dim)
        self.calls += len(rows)
        if self.calls > self._budget:
            raise Halt
        return self._score(rows)


def _penalty(ratio: float, factor: float) -> int:
    """What a run adds to the lead of the misses, if its estimate is `ratio` times the truth."""
    if not 1 / factor <= ratio <= factor:
        return 1
    return -2 if abs(math.log(ratio)) < math.log(factor) / 4 else -1


def require_accuracy_on_budget(
    judge: Judge,
    true_score: Callable[[Floats], Floats],
    dim: int,
    truth: float,
    factor: float,
    *,
    margin: float = 1.0,
    explain: Callable[[Floats], str] = lambda estimates: "",
    **arguments: Any,
) -> Call:
    """Fail unless 9 runs in 10 keep to `budget` calls of `score`, and end within `factor`.

    Runs go on until the hits lead the misses by 3, or the misses lead by k. For a right answer
    9^lead is a supermartingale, so the misses ever lead by k with probability 9^-k at most. That
    holds for any method. A hit that is very close counts twice, which spares a slow but precise
    answer some runs, and can only lower that probability. Returns the last call.

    `margin` widens the factor, for a `truth` that is itself simulated. `explain` gives the likely
    cause of estimates that fail.
    """
    budget, lead, calls = arguments["budget"], 0, list[int]()
    lead_to_fail = math.ceil(math.log(judge.spend()) / math.log((1 - SHARE) / SHARE))
    estimates: list[float] = []
    while -_LEAD_TO_PASS < lead < lead_to_fail and len(calls) < lead_to_fail + _SPARE_RUNS:
        meter = Meter(true_score, dim, budget)
        call = call_until_halted(judge, score=labelled("the sonar's score", meter), **arguments)
        calls.append(meter.calls)
        if not meter.calls:
            cause = "`matrix` is only the design. What the real receiver does is in `score`."
            call.fail("Your function never calls `score`.", cause=cause, slips=False)
        if meter.calls > budget:
            lead += 1
        else:
            estimates.append(float(call.array(())))
            lead += _penalty(estimates[-1] / truth, factor * margin)
    if lead < lead_to_fail:
        judge.findings.append(
            f"At p = {truth:.2g} you find {min(estimates) / truth:.2f} p to "
            f"{max(estimates) / truth:.2f} p, with up to {min(max(calls), budget):,} calls."
        )
        return call
    if (over := len(calls) - len(estimates)) > len(estimates):
        refuse(
            call,
            f"{over} of {len(calls)} runs went over the budget of {budget:,} calls.",
            "Take fewer draws or particles, and keep the scores that you have paid for: every row "
            "that you give `score` is a call, even one that it has seen before.",
        )
    median = float(np.median(estimates))
    refuse(
        call,
        f"The true value is {truth:.3g}. Your {len(estimates)} estimates go from "
        f"{min(estimates):.3g} to {max(estimates):.3g}, with the median {median:.3g}: too few are "
        f"within a factor of {factor:.2g}.",
        explain(np.array(estimates)),
    )
