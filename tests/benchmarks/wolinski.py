"""Wolinski's study of the cone, in full: python -m tests.benchmarks.wolinski [--figure FILE]

For N = 100, 200, 500 and 1000, 100 runs estimate p and 100 others estimate q, one particle
at a time, with 20 moves of step 0.3. The script prints their errors and coverage, draws the
box plots and the intervals, and compares its time with that of drawing its normals.
"""

import argparse
import math
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from rarelab.estimators import ideal_interval, ideal_relative_error, lockstep_levels, quantile_ranks
from rarelab.estimators.streams import fast_generator
from rarelab.problems import cone

CONE, SIZES, MOVES, SIGMA = cone(), (100, 200, 500, 1000), 20, 0.3
TARGET = 1.6


@dataclass
class Results:
    """The estimates and intervals of one quantity at one N."""

    truth: float
    values: np.ndarray
    intervals: np.ndarray

    @property
    def covered(self):
        return (self.intervals[:, 0] <= self.truth) & (self.truth <= self.intervals[:, 1])


def rounds_needed(n):
    """M is Poisson, so six standard deviations above its mean are all but sure to pass q."""
    mean = -n * math.log(CONE.truth)
    return math.ceil(mean + 6 * math.sqrt(mean))


def read(n, levels):
    for_p, for_q = np.split(levels, 2)
    if (for_p[:, -1] <= CONE.threshold).any():
        raise RuntimeError("a run did not pass q: raise rounds_needed")
    values = (1 - 1 / n) ** (for_p <= CONE.threshold).sum(axis=1)
    p = Results(CONE.truth, values, np.array([ideal_interval(value, n) for value in values]))
    low, middle, high = (for_q[:, rank - 1] for rank in quantile_ranks(CONE.truth, n))
    return p, Results(CONE.threshold, middle, np.column_stack([low, high]))


def drawing_time(normals):
    """CPU seconds to draw that many normals, by the same generator, into one small array."""
    rng, noise = fast_generator(0), np.empty(2**15)
    start = time.process_time()
    for _ in range(round(normals / noise.size)):
        rng.standard_normal(out=noise)
    return time.process_time() - start


def draw(results, path):
    figure = Figure(figsize=(11, 7), layout="constrained")
    for (boxes, bars), name, column in zip(
        figure.subplots(2, 2), "pq", zip(*results, strict=True), strict=True
    ):
        boxes.boxplot([one.values for one in column], tick_labels=SIZES)
        boxes.set(xlabel="particles N", ylabel=f"estimate of {name}")
        first = column[0]
        colours = np.where(first.covered, "#0072b2", "#d55e00")
        bars.vlines(np.arange(first.values.size) + 1, *first.intervals.T, colors=colours)
        bars.set(xlabel=f"run, with N = {SIZES[0]}", ylabel=f"95% interval for {name}")
        bars.set_title(f"{first.covered.sum()} of {first.values.size} hold the truth (dashed)")
        for axes in (boxes, bars):
            axes.axhline(first.truth, color="black", linestyle="--", linewidth=1)
            axes.set_yscale("log" if name == "p" else "linear")
    figure.savefig(path, dpi=120)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--figure", type=Path, default=Path("wolinski.png"))
    options = parser.parse_args()
    rounds, runs = {n: rounds_needed(n) for n in SIZES}, 2 * options.runs
    normals = sum(runs * (n + MOVES * rounds[n]) * CONE.dim for n in SIZES)
    floor, start = drawing_time(normals / 2), time.process_time()
    levels = lockstep_levels(CONE, rounds, MOVES, SIGMA, runs, options.seed)
    results = [read(n, levels[n]) for n in SIZES]
    spent = time.process_time() - start
    floor += drawing_time(normals / 2)  # half before and half after, in case the load drifts

    print(
        "| N | mean of estimate / p | relative error (ideal) | covers p | mean q | sd | covers q |"
    )
    print("|---" * 7 + "|")
    for n, (p, q) in zip(SIZES, results, strict=True):
        ratios = p.values / p.truth
        print(
            f"| {n} | {ratios.mean():.3f} | {ratios.std(ddof=1):.3f} "
            f"({ideal_relative_error(p.truth, n):.3f}) | {p.covered.mean():.0%} "
            f"| {q.values.mean():.5f} | {q.values.std(ddof=1):.5f} | {q.covered.mean():.0%} |",
            flush=True,
        )
    draw(results, options.figure)
    verdict = "met" if spent <= TARGET * floor else "MISSED"
    print(f"\nStudy {spent:.1f} s, its normals {floor:.1f} s of CPU.")
    print(f"Ratio {spent / floor:.2f}; target {TARGET}: {verdict}. Figure: {options.figure}")


if __name__ == "__main__":
    main()
