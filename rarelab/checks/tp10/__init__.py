"""The visible checks of lab 10, extreme quantiles and subset simulation."""

import math
from typing import Any

import numpy as np

from rarelab._arguments import Floats
from rarelab.checks import Judge, exercise, labelled, splitting
from rarelab.checks.splitting.script import Halt, as_rows, call_until_halted, refuse
from rarelab.checks.tp09 import READY_MADE
from rarelab.checks.tp10 import slips
from rarelab.estimators import quantile_ranks, steps

__all__ = [
    "costs",
    "first_levels",
    "grow_chains",
    "quantile_interval",
    "require_subsets",
    "subset_estimate",
]


@exercise(
    "first_levels(score, dim, m, n, moves, sigma, rng)",
    reference=steps.first_levels,
    ruled_out=READY_MADE,
)
def first_levels(judge: Judge) -> None:
    splitting.require_first_levels(judge, n=5, moves=4, sigma=0.75)


@exercise(
    "quantile_interval(levels, p, n)",
    reference=steps.quantile_interval,
    ruled_out=["rarelab.quantile_ranks"],
    slips=slips.QUANTILE_INTERVAL,
)
def quantile_interval(judge: Judge) -> None:
    for p, n, spare in [(1e-6, 100, 50), (4.7e-11, 100, 9), (0.01, 20, 0), (1e-30, 7, 3)]:
        levels = np.sort(judge.rng.normal(size=quantile_ranks(p, n)[2] + spare))
        judge.call(levels=levels, p=p, n=n).equals(steps.quantile_interval(levels, p, n))


@exercise(
    "costs(p, error, moves)",
    reference=steps.costs,
    slips=slips.COSTS,
)
def costs(judge: Judge) -> None:
    for p, error, moves in [(0.02, 0.1, 20), (1e-12, 0.05, 20), (0.3, 0.01, 1)]:
        judge.call(p=p, error=error, moves=moves).equals(steps.costs(p, error, moves), rtol=1e-6)


@exercise(
    "grow_chains(seeds, score, level, length, sigma, rng)",
    reference=steps.grow_chains,
    ruled_out=["rarelab.estimators"],
)
def grow_chains(judge: Judge) -> None:
    splitting.require_chains(judge, k=4, level=0.8, length=12, sigma=0.75)
    splitting.require_chains(judge, k=7, level=-3.0, length=7, sigma=0.3)


def require_subsets(judge: Judge, n: int, k: int, stages: int, hits: int) -> None:
    """Test `subset_estimate` on planned populations. `hits` points of the last are above q.

    The one before has k points above q, which is just too few to end the run.
    """
    q = stages + judge.rng.uniform(-9, -3)
    heights = [q - stages + j - judge.rng.random(n) for j in range(stages + 1)]
    for scores, count in zip(heights[::-1], [hits, k, k // 2], strict=False):
        scores[judge.rng.permutation(n)[:count]] = q + judge.rng.random(count)
    populations = [np.c_[judge.rng.normal(size=n), scores] for scores in heights]
    for points in populations[1 : stages - 1 : 2]:  # a chain that stood still, astride the level
        order = np.argsort(-points[:, 1])
        points[order[k]] = points[order[k - 1]]
    grown: list[tuple[Floats, float]] = []

    def grow(seeds: Any, level: float) -> Floats:
        grown.append((np.array(seeds, dtype=float), float(level)))
        if len(grown) > stages:
            raise Halt
        return np.array(populations[len(grown)])

    score = labelled("the second coordinate", lambda x: as_rows(x, 2)[:, 1].copy())
    call = call_until_halted(
        judge, points=populations[0], score=score, q=q, k=k, grow=labelled("a script", grow)
    )
    for j, ((seeds, level), points) in enumerate(zip(grown[:stages], populations, strict=False)):
        ranked = points[np.argsort(-points[:, 1])]
        if seeds.shape != (k, 2) or not np.allclose(seeds[np.argsort(-seeds[:, 1])], ranked[:k]):
            problem = f"At stage {j + 1}, your seeds are not the {k} points of highest score."
            cause = "Give `grow` exactly k whole rows, by this stage's scores, even if some tie."
            if seeds.shape == (k, 2) and seeds[:, 1].max() < ranked[k, 1]:
                cause = "Yours have low scores. np.argsort puts the lowest first."
            refuse(call, problem, cause)
        if not math.isclose(level, ranked[k, 1]):
            problem = f"At stage {j + 1}, your level is {level:.6g}, not {ranked[k, 1]:.6g}."
            refuse(call, problem, "The level is the highest score that is not kept.")
    if len(grown) != stages:
        problem = f"This run needs {stages} calls of `grow`, and you make "
        problem += "more." if len(grown) > stages else f"{len(grown)}."
        refuse(call, problem, "Stop at the first population whose level is above q.")
    due, found = (k / n) ** stages * hits / n, float(call.array(()))
    for factor, cause in [
        (n / hits, "The last factor is missing: the share of the last population above q."),
        (k / hits, "The last factor is not k/n. It is the share of the last population above q."),
        (k / n, "There is one factor k/n too many."),
        (n / k, "There is one factor k/n too few."),
        ((0.1 * n / k) ** stages, "The share that is kept is k/n, and need not be a tenth."),
    ]:
        if math.isclose(found, due * factor) and not math.isclose(found, due):
            call.fail(f"It is {found:.6g} and should be {due:.6g}.", cause=cause)
    call.equals(due, atol=0)


@exercise(
    "subset_estimate(points, score, q, k, grow)",
    reference=steps.subset_estimate,
    ruled_out=READY_MADE,
)
def subset_estimate(judge: Judge) -> None:
    for n, k, stages, hits in [(40, 4, 3, 17), (30, 6, 9, 7), (20, 5, 0, 12), (12, 1, 2, 12)]:
        require_subsets(judge, n, k, stages, hits)
