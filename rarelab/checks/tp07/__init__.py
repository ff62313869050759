"""The visible checks of lab 07, importance sampling."""

import math

import numpy as np

from rarelab.checks import Call, Judge, estimates, exercise
from rarelab.checks.estimates import Target
from rarelab.checks.tp07 import slips
from rarelab.estimators import planning
from rarelab.estimators.steps import averages, cauchy, normal_tail

__all__ = [
    "cauchy_tail",
    "cauchy_target",
    "draws_needed",
    "gaussian_tail",
    "gaussian_target",
    "mean_and_error",
    "relative_variance",
    "require_mean_and_error",
    "self_normalised",
]

# What would give the true value, or do the whole job. Densities, as in norm.pdf, are allowed.
_CLOSED_FORMS = [
    *(f"scipy.stats.{name}" for name in ("sf", "logsf", "cdf", "logcdf")),
    *(f"scipy.special.{name}" for name in ("ndtr", "log_ndtr", "erf", "erfc", "erfcx")),
    *("math.erf", "math.erfc", "statistics.cdf", "scipy.integrate"),
    *(f"rarelab.estimators.weighting.{name}" for name in ("importance", "mixture")),
    *(f"rarelab.estimators.steps.{name}" for name in ("normal_tail", "cauchy")),
]


@exercise(
    "draws_needed(p, precision, confidence)",
    reference=planning.draws_needed,
    ruled_out=["rarelab.estimators.planning"],
    slips=slips.DRAWS_NEEDED,
)
def draws_needed(judge: Judge) -> None:
    for p, precision, confidence in [(0.2, 0.05, 0.99), (1e-3, 0.2, 0.95), (2e-9, 0.1, 0.9)]:
        sizes = tuple(map(float, planning.draws_needed(p, precision, confidence)))
        judge.call(p=p, precision=precision, confidence=confidence).equals(sizes, atol=1.001)


def require_mean_and_error(call: Call) -> None:
    """Fail unless the result is the mean of `terms` and its error, by n or by n - 1."""
    terms = call.arguments["terms"]
    by_n, by_one_less = (float(terms.std(ddof=ddof)) / math.sqrt(terms.size) for ddof in (0, 1))
    theirs = float(call.parts(2)[1].array(()))
    error = by_n if math.isclose(theirs, by_n, rel_tol=1e-6) else by_one_less
    call.equals((float(terms.mean()), error), rtol=1e-6, atol=0)


@exercise(
    "mean_and_error(terms)",
    reference=averages.mean_and_error,
    ruled_out=["scipy.stats.sem"],
    slips=slips.MEAN_AND_ERROR,
)
def mean_and_error(judge: Judge) -> None:
    tiny = 1e-19 * judge.rng.random(9)
    for terms in (np.array([0, 0.9, 0, 0.3]), judge.rng.normal(-3, 2, 50), tiny):
        require_mean_and_error(judge.call(terms=terms))


def cauchy_target(s: float, n: int) -> Target:
    """How the estimate from `n` uniform draws on (0, 1/s) behaves."""
    span = 1 / (math.pi * s * (1 + s**2))
    return Target.average(math.atan(1 / s) / math.pi, cauchy.cauchy_variance(s), n, span)


@exercise(
    "cauchy_tail(s, n, rng)",
    reference=cauchy.cauchy_tail,
    ruled_out=[*_CLOSED_FORMS, "numpy.arctan", "math.atan"],
    builds_on=[mean_and_error],
    slips=slips.CAUCHY_TAIL,
)
def cauchy_tail(judge: Judge) -> None:
    slow = estimates.is_slow(judge.call(s=2, n=100))
    for s, many in [(2, 300), (7.5, 200)]:
        n = 100 if slow else many
        estimates.require_estimator(judge.call(s=s, n=n), cauchy_target(s, n))


def gaussian_target(s: float, n: int) -> Target:
    """How the estimate of Q(s) from `n` draws of N(s, 1) behaves.

    The k-th moment of a term is exp(k (k - 1) s^2 / 2) Q(k s).
    """
    p, v = slips.normal_sf(s), float(normal_tail.shift_variance(s))
    third = math.exp(3 * s**2) * slips.normal_sf(3 * s) / p**3 - 3 * v - 1
    return Target.average(p, v * p**2, n, span=math.exp(-(s**2) / 2), skewness=third / v**1.5)


@exercise(
    "gaussian_tail(s, n, rng)",
    reference=normal_tail.gaussian_tail,
    ruled_out=_CLOSED_FORMS,
    builds_on=[mean_and_error],
    slips=slips.GAUSSIAN_TAIL,
)
def gaussian_tail(judge: Judge) -> None:
    slow = estimates.is_slow(judge.call(s=2, n=100))
    for s, many, few in [(3.25, 1000, 100), (2, 4000, 150), (9, 1500, 100)]:
        n = few if slow else many
        estimates.require_estimator(judge.call(s=s, n=n), gaussian_target(s, n))


@exercise(
    "relative_variance(s)",
    reference=normal_tail.shift_variance,
    ruled_out=["rarelab.estimators.steps.normal_tail"],
    slips=slips.RELATIVE_VARIANCE,
)
def relative_variance(judge: Judge) -> None:
    for s in (2.0, 0.0, 0.5, 6.0, 9.0):
        judge.call(s=s).equals(float(normal_tail.shift_variance(s)), rtol=1e-6)


@exercise(
    "self_normalised(values, log_weights)",
    reference=averages.self_normalised,
    slips=slips.SELF_NORMALISED,
)
def self_normalised(judge: Judge) -> None:
    h, logs = np.array([4.0, -1.0, 2.0]), np.log([2.0, 3.0, 5.0])
    for shift in (0, -1000, 800):
        judge.call(values=h, log_weights=logs + shift).equals((1.5, 100 / 38), rtol=1e-6)
    h, logs = judge.rng.normal(size=200), judge.rng.normal(np.repeat([-4900, 0], 100), 2)
    judge.call(values=h, log_weights=logs).equals(averages.self_normalised(h, logs), rtol=1e-6)
