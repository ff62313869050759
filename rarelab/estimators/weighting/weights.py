"""Running sums of importance weights, kept in log space, and the estimate that they give.

A weight of 1e-200 is a fine float, but its square is 0. So the sums are stored relative to
the largest weight seen so far, and only that one is kept as a logarithm.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rarelab._arguments import Floats, as_integer
from rarelab.estimators.blocks import blocks
from rarelab.estimators.estimate import Z95, Estimate

FEW_DRAWS = 100  # with fewer effective draws, a standard error is itself a poor guess


@dataclass
class WeightSums:
    """The mean and spread of weights w >= 0 that arrive in blocks, as log w.

    A draw that misses the event has the weight 0, so log w = -inf.
    """

    count: int = 0
    hits: int = 0
    log_largest: float = -math.inf
    total: float = 0.0  # the sum of w / largest
    squares: float = 0.0  # the sum of (w / largest)^2

    def add(self, log_weights: Floats) -> None:
        """Take in one block."""
        self.count += log_weights.size
        positive = log_weights[log_weights != -np.inf]
        if positive.size == 0:
            return
        if not np.isfinite(positive).all():
            raise ValueError("a weight is infinite or NaN")
        log_largest = max(self.log_largest, float(positive.max()))
        shrink = math.exp(self.log_largest - log_largest)
        scaled = np.exp(positive - log_largest)
        self.hits += positive.size
        self.total = self.total * shrink + float(scaled.sum())
        self.squares = self.squares * shrink**2 + float(scaled @ scaled)
        self.log_largest = log_largest

    @property
    def log_mean(self) -> float:
        """The logarithm of the mean weight."""
        return self.log_largest + math.log(self.total / self.count) if self.hits else -math.inf

    @property
    def mean(self) -> float:
        """The mean weight, which is the importance-sampling estimate."""
        return math.exp(self.log_mean)

    @property
    def effective_size(self) -> float:
        """(sum of w)^2 / (sum of w^2): 1 if one weight dwarfs the rest, `hits` if all are equal."""
        return self.total**2 / self.squares if self.hits else 0.0

    @property
    def relative_error(self) -> float:
        """The standard error of the mean weight, as a share of that mean."""
        if not self.hits or self.count < 2:
            return math.inf
        return math.sqrt(max(self.count / self.effective_size - 1, 0) / (self.count - 1))


def sum_in_blocks(
    draw_logs: Callable[[int], Floats], n: int, width: int = 1, label: str = ""
) -> WeightSums:
    """The sums of `n` terms, in bounded memory. `draw_logs(size)` gives `size` logarithms."""
    sums = WeightSums()
    for size in blocks(as_integer(n, "n", 2), width, label):
        sums.add(draw_logs(size))
    return sums


def as_pair(sums: WeightSums) -> tuple[float, float]:
    """(estimate, standard error). With no hits the error is unknown, and so infinite."""
    return sums.mean, sums.mean * sums.relative_error if sums.hits else math.inf


def weighted_estimate(
    sums: WeightSums, calls: int, method: str, advice: str, least_error: float = 0.0
) -> Estimate:
    """The mean weight, with an interval on the log scale, since weights are skewed.

    With no hits, weights bound nothing: the event may lie where the proposal never goes.
    """
    value, size = sums.mean, sums.effective_size
    error = max(sums.relative_error, least_error)
    interval, warnings = (0.0, 1.0), []
    if not sums.hits:
        warnings.append(f"No draw hit the event, so nothing is known of it. {advice}")
    else:
        spread = math.exp(Z95 * error)
        interval = (min(value / spread, 1.0), min(value * spread, 1.0))
        if size < FEW_DRAWS:
            warnings.append(
                f"The weights are worth only {size:.0f} of the {sums.count:,} draws, so the error "
                f"may be far larger than it seems. {advice}"
            )
        if value == 0:
            warnings.append(f"The probability, 10^{sums.log_mean / math.log(10):.1f}, underflows.")
    return Estimate(
        min(value, 1.0),
        value * error if sums.hits else math.inf,
        interval,
        calls,
        method=method,
        hits=sums.hits,
        effective_size=size,
        is_upper_bound=not sums.hits,
        warnings=tuple(warnings),
    )
