"""A sample drawn over the law that it should follow.

A law is a frozen SciPy distribution, such as `scipy.stats.expon(scale=5)`.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from rarelab._arguments import Floats, as_sample
from rarelab.views.style import BLUE, INK, SKY, Plot, canvas


def compare(
    sample: ArrayLike,
    law: Any,
    quantity: str = "value",
    *,
    limits: tuple[float, float] | None = None,
    bins: int | None = None,
) -> Plot:
    """The histogram and the empirical CDF of `sample`, each with what `law` says it should be."""
    draws = as_sample(sample)
    with canvas(1, 2, size=(8.4, 3.0)) as (figure, (left, right)):
        draw_density(left, draws, law, limits=limits, bins=bins)
        draw_cdf(right, draws, law)
        left.set_title(f"{draws.size:,} draws, and the law to aim for")
        right.set_title("The share of draws up to each value")
        left.set_xlabel(quantity)
        right.set_xlabel(quantity)
        left.legend(loc="upper right", ncols=2, columnspacing=1, edgecolor="#DDDDDD")
        right.legend(loc="lower right")
    return figure


def is_discrete(law: Any) -> bool:
    return hasattr(law, "pmf")


def window(law: Any, sample: ArrayLike | None = None) -> tuple[float, float]:
    """A range that shows the bulk of the law and of the sample, whatever their tails do."""
    levels = [0.001, 0.25, 0.75, 0.999]
    spreads = [law.ppf(levels)]
    if sample is not None:
        spreads.append(np.quantile(np.asarray(sample, dtype=float), levels))
    low = min(max(first, q1 - 5 * (q3 - q1)) for first, q1, q3, _ in spreads)
    high = max(min(last, q3 + 5 * (q3 - q1)) for _, q1, q3, last in spreads)
    margin = 0.04 * (high - low) or 0.5
    return float(low - margin), float(high + margin)


def draw_density(
    axes: Axes,
    sample: ArrayLike,
    law: Any,
    *,
    limits: tuple[float, float] | None = None,
    bins: int | None = None,
    label: str = "draws",
) -> None:
    """The histogram of `sample` under the density of `law`, or its bars under the masses."""
    draws = np.asarray(sample, dtype=float)
    low, high = limits or window(law, draws)
    if is_discrete(law):
        _draw_masses(axes, draws, law, label)
    else:
        bins = bins or int(np.clip(np.sqrt(draws.size) / 1.5, 10, 70))
        counts, edges = np.histogram(draws, _edges(law, low, high, bins))
        # Dividing by all the draws, seen or not, keeps a cropped histogram under its density.
        axes.stairs(counts / draws.size / np.diff(edges), edges, fill=True, color=SKY, label=label)
        x = np.linspace(low, high, 800)
        axes.plot(x, law.pdf(x), color=INK, label="target density")
        axes.set(ylabel="density", xlim=(low, high))
    axes.set_xlabel("value")
    axes.margins(y=0.3)
    axes.set_ylim(bottom=0)


def draw_cdf(axes: Axes, sample: ArrayLike, law: Any, *, label: str = "draws") -> None:
    """The empirical CDF of `sample` beside the CDF of `law`."""
    ordered = np.sort(np.asarray(sample, dtype=float))
    x = np.linspace(*window(law, ordered), 1500)
    axes.plot(x, np.searchsorted(ordered, x, "right") / ordered.size, color=BLUE, label=label)
    axes.plot(x, law.cdf(x), color=INK, linestyle="--", linewidth=1.4, label="target CDF")
    axes.set(xlabel="x", ylabel="CDF")


def _edges(law: Any, low: float, high: float, bins: int) -> Floats:
    """Equal bins, with an edge where the law starts, so that no bar straddles it."""
    width, start = (high - low) / bins, law.support()[0]
    shift = (low - start) % width if np.isfinite(start) else 0.0
    return np.asarray(low - shift + width * np.arange(bins + 2))


def _draw_masses(axes: Axes, draws: Floats, law: Any, label: str) -> None:
    atoms = np.unique(law.ppf(np.linspace(0.0002, 0.9998, 5000)))
    values, counts = np.unique(draws, return_counts=True)
    gap = np.diff(atoms).min() if atoms.size > 1 else 1.0
    commonest = np.argsort(counts)[-150:]
    shares = counts[commonest] / draws.size
    axes.bar(values[commonest], shares, width=0.7 * gap, color=SKY, label=label)
    axes.plot(atoms, law.pmf(atoms), "o", color=INK, markersize=4, label="target probability")
    if np.all(atoms % 1 == 0):
        axes.locator_params(axis="x", integer=True)
    axes.set_ylabel("probability")
