"""The visible checks of lab 02, on moments and the empirical CDF."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from rarelab import diagnostics
from rarelab.checks import UNIFORM_ONLY, Judge, exercise, labelled
from rarelab.checks.tp02 import slips

__all__ = [
    "ecdf",
    "impostor",
    "mean_interval",
    "mean_variance",
    "qq_points",
    "remaining_waits",
    "triangular_cdf",
]

_SPREADS = [f"numpy.{name}" for name in ("var", "std", "nanvar", "nanstd", "cov")] + [
    f"statistics.{name}" for name in ("variance", "stdev", "pvariance", "pstdev")
]


@exercise(
    "mean_variance(sample)",
    reference=diagnostics.mean_variance,
    ruled_out=[*_SPREADS, "scipy.stats"],
    slips=slips.MEAN_VARIANCE,
)
def mean_variance(judge: Judge) -> None:
    for sample in (
        np.array([2.0, 9.0, 4.0]),
        np.array([3, -2]),
        judge.rng.exponential(5, 1000),
        1e9 + np.array([0.5, 2.25, 1.0, 7.75]),
    ):
        judge.call(sample=sample).equals(tuple(diagnostics.mean_variance(sample)), rtol=1e-6)


@exercise(
    "mean_interval(sample, confidence)",
    reference=diagnostics.mean_interval,
    ruled_out=["scipy.stats.interval"],
    builds_on=[mean_variance],
    slips=slips.MEAN_INTERVAL,
)
def mean_interval(judge: Judge) -> None:
    for sample, confidence in [
        (np.array([2.0, 9.0, 4.0, 0.5, 6.0]), 0.9),
        (judge.rng.exponential(5, 1000), 0.95),
        (np.array([-3, 8]), 0.999),
    ]:
        expected = tuple(diagnostics.mean_interval(sample, confidence))
        judge.call(sample=sample, confidence=confidence).equals(expected, rtol=1e-6)


@exercise(
    "impostor(n, mean, variance, rng)",
    reference=diagnostics.impostor,
    draws=UNIFORM_ONLY,
    ruled_out=["scipy.stats"],
    slips=slips.IMPOSTOR,
)
def impostor(judge: Judge) -> None:
    for mean, variance in [(5, 25), (-1.5, 0.3)]:
        half = (3 * variance) ** 0.5
        name = f"the uniform law of mean {mean} and variance {variance}"
        call = judge.call(n=10_000, mean=mean, variance=variance)
        call.follows(stats.uniform(mean - half, 2 * half), name, calls=6)


@exercise(
    "ecdf(sample, x)",
    reference=diagnostics.ecdf,
    ruled_out=[
        "scipy.stats.ecdf",
        "scipy.stats.percentileofscore",
        "statsmodels.distributions",
        "matplotlib.ecdf",
    ],
    slips=slips.ECDF,
)
def ecdf(judge: Judge) -> None:
    waits = judge.rng.exponential(5, 1000)
    whole = judge.rng.integers(-5, 6, 60)
    cases: list[tuple[ArrayLike, ArrayLike]] = [
        ([4.0, 9.0, 1.5, 7.0, 2.5], [0.0, 2.0, 3.0, 3.5, 5.0, 8.0, 12.0]),
        ([4.0, 9.0, 1.5, 7.0, 2.5], [7.0, 1.5, 9.0]),
        ([3.0, 1.0, 3.0, 2.0, 3.0, 1.0, 6.0], [2.5, 3.0, 0.5, 3.0, 6.0, 1.0]),
        ([2, -1, 2, 0], [0, 5, -3, 2]),
        ([2, -1, 2, 0], [-0.5, 1.9, -1.5]),
        ([-0.5], [-1, 0]),
        ([7.0, 7.0, 7.0], [7.0, 6.0]),
        (whole, np.arange(6, -6.5, -0.5)),
        (waits, np.concatenate([waits[:100], judge.rng.uniform(-5, 60, 200)])),
        (waits[:7], np.concatenate([waits[:3], np.nextafter(waits[:3], 0)])),
    ]
    for sample, x in cases:
        judge.call(sample=np.array(sample), x=np.array(x)).equals(diagnostics.ecdf(sample, x))


@exercise(
    "triangular_cdf(x)",
    reference=diagnostics.triangular_cdf,
    ruled_out=["scipy.stats"],
    slips=slips.TRIANGULAR_CDF,
)
def triangular_cdf(judge: Judge) -> None:
    for x in (
        np.array([1.0, 0.5, 3.0, 2.5]),
        np.array([-1.0, 1.5, 5.0, 3.5, 40.0]),
        np.array([0.0, 1.0, 2.0, 3.0, 4.0]),
        np.array([3, 1, 2]),
        judge.rng.uniform(-2, 6, 200),
    ):
        judge.call(x=x).equals(diagnostics.triangular_cdf(x))


@exercise(
    "qq_points(sample, quantile)",
    reference=diagnostics.qq_points,
    ruled_out=["scipy.stats.probplot"],
    slips=slips.QQ_POINTS,
)
def qq_points(judge: Judge) -> None:
    waits = labelled("the exponential quantile of mean 5", lambda u: -5 * np.log1p(np.negative(u)))
    normal = labelled("the standard normal quantile", special.ndtri)
    for sample, quantile in [
        (np.array([4.0, 9.0, 1.5, 4.0]), waits),
        (np.array([3]), waits),
        (judge.rng.normal(size=301), normal),
    ]:
        expected = tuple(diagnostics.qq_points(sample, quantile))
        judge.call(sample=sample, quantile=quantile).equals(expected)


@exercise(
    "remaining_waits(sample, elapsed)",
    reference=diagnostics.remaining_waits,
    slips=slips.REMAINING_WAITS,
)
def remaining_waits(judge: Judge) -> None:
    for sample, elapsed in [
        (np.array([9.0, 1.0, 6.5, 3.0]), 4.0),
        (np.array([2, 7, 1, 5, 7]), 2),
        (np.array([1.0, 2.0]), 3.5),
        (judge.rng.exponential(5, 1000), 0.75),
    ]:
        expected = diagnostics.remaining_waits(sample, elapsed)
        judge.call(sample=sample, elapsed=elapsed).equals(expected)
