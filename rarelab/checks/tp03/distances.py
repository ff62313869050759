"""Tests of the simulations in lab 03, shared by its visible checks and its hidden tests."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from rarelab import diagnostics
from rarelab._arguments import Cdf, Floats
from rarelab.checks import Call, Judge, labelled
from rarelab.checks.estimates import is_slow
from rarelab.checks.judge.arguments import contrast
from rarelab.checks.judge.differences import same_law
from rarelab.checks.tp03.cdfs import WAITS
from rarelab.views.tp03 import two_laws

Simulator = Callable[[int, int, np.random.Generator], Floats]

_TRUE_DRAWS = 20_000
_VALUES_IF_SLOW = 2500  # in one call: 500 samples of 5 are enough to recognise a slip
_SHARES = np.array([0.002, 0.01, 0.05, *np.arange(1, 10) / 10, 0.95, 0.99, 0.998])


def simulates(judge: Judge, simulate: Simulator, cases: list[tuple[int, int]]) -> None:
    """Fail unless the answer has the law of `simulate` in each case (n, simulations).

    An answer that goes through SciPy for every value is asked for fewer simulations.
    """
    slow = is_slow(judge.call(n=20, simulations=1))
    for n, simulations in cases:
        count = min(simulations, _VALUES_IF_SLOW // n) if slow else simulations
        _require_same_law(judge.call(n=n, simulations=count), simulate)


def _require_same_law(call: Call, simulate: Simulator) -> None:
    """Fail unless the result has the continuous law of `simulate(n, simulations, rng)`.

    Pool it with true draws. If both have one law, every order of the pool is equally likely,
    so the number of the student's values among the k smallest is exactly hypergeometric.
    The level is shared among both tails of that count, for several k.
    """
    judge, n, count = call.judge, call.arguments["n"], call.arguments["simulations"]
    sample, expected = call.array((count,)), f"independent draws of the distance, for n = {n}"
    call.require_rng(simulations=5)
    if (distinct := np.unique(sample).size) < 0.9 * count:
        call.fail(
            f"Only {distinct:,} of the {count:,} distances are distinct.",
            expected=expected,
            cause="Does each simulation draw a fresh sample? Is your CDF flat, or D rounded?",
        )
    truth = simulate(n, _TRUE_DRAWS, judge.rng)
    pool = np.concatenate([sample, truth])
    ranks = (_SHARES * pool.size).astype(int)
    order = np.argsort(pool)
    seen = np.cumsum(order < count)[ranks - 1]
    law = stats.hypergeom(pool.size, count, ranks)
    tails = np.minimum(law.cdf(seen), law.sf(seen - 1))
    if tails.min() < judge.spend() / (2 * ranks.size):
        cuts = pool[order[ranks - 1]]
        cut = cuts[np.argmax(abs(seen / count - diagnostics.ecdf(truth, cuts)))]
        shares = contrast(100 * np.mean(sample <= cut), 100 * np.mean(truth <= cut))
        call.fail(
            f"{shares[0]}% of your distances are at most {cut:.3g}, where about {shares[1]}% "
            f"should be. Their mean is {sample.mean():.3g}, against {truth.mean():.3g}.",
            expected=expected,
            cause="Is each sample of size n, and measured against the right CDF?",
            resembles=lambda other: same_law(sample, np.asarray(other)),
            figure=partial(two_laws, sample, truth, ("yours", "the true law")),
        )
    judge.findings.append(f"{count:,} distances for n = {n} have the right law.")


def counts_rejections(
    judge: Judge, law: Any, cdf: Cdf, *, n: int, critical: float, trials: int
) -> None:
    """Fail unless `rejection_rate` is exact on the samples that it took from `law`.

    The sampler keeps a copy of what it hands out, so chance plays no part in the verdict.
    """
    samples: list[Floats] = []

    def sampler(n: int, rng: np.random.Generator) -> Floats:
        samples.append(law.rvs(n, random_state=rng))
        return samples[-1].copy()

    shown = labelled(f"a sampler of mean {law.mean():.3g}", sampler)
    call = judge.call(n=n, sampler=shown, cdf=cdf, critical=critical, trials=trials)
    if [np.shape(sample) for sample in samples] != [(n,)] * trials:
        sizes = " or ".join(sorted({f"{np.size(sample):,}" for sample in samples})) or "any"
        call.fail(
            f"It took {len(samples):,} sample{'s' * (len(samples) != 1)} of {sizes} values.",
            expected=f"{trials} calls of sampler(n, rng)",
            cause="Each trial needs one fresh sample of size n, from `sampler`."
            + " Is it drawn inside the loop, and is `return` outside?" * (len(samples) == 1),
            slips=False,
        )
    distances = np.array([diagnostics.ks_distance(sample, cdf) for sample in samples])
    share = float(np.mean(distances > critical))
    to_waits = np.array([diagnostics.ks_distance(sample, WAITS) for sample in samples])
    for slip, cause in [
        (float(np.mean(distances >= critical)), "A distance equal to `critical` is not rejected."),
        (share * trials, "That is the number of rejections. Return their share of the trials."),
        (share * 100, "That is a percentage. Return a share, between 0 and 1."),
        (share * trials / n, "Did you divide by n? The share is of the trials."),
        (1 - share, "That is the share of samples that pass. Which distances are rejected?"),
        (float(np.mean(to_waits > critical)), "Do you measure to the `cdf` that is passed in?"),
        (1.0, "You reject every sample. Is it the distance D itself that you compare?"),
    ]:
        if not np.isclose(slip, share) and np.isclose(call.array(()), slip):
            call.fail(f"It should be {share:.6g}.", expected=f"{share:.6g}", cause=cause)
    call.equals(share)
    call.require_rng(trials=min(trials, 20))
