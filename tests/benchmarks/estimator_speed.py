"""Speed against OpenTURNS and a plain loop: python -m tests.benchmarks.estimator_speed

Cost is relative mean squared error times CPU milliseconds, on one thread; lower is better.
A is the cone, and B the half-space in 100 dimensions. The methods take turns, so that all
meet the same load. It needs the `bench` extra, and OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1.
"""

import argparse
import math
import time
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import openturns as ot

import rarelab
from rarelab.problems import cone, linear

PROBLEMS = {"A": cone(), "B": linear()}
TURNS = 10
TARGETS = [  # problem, ours, theirs, how many times better
    ("A", "subset_simulation", "OpenTURNS subsets", 5),
    ("B", "subset_simulation", "OpenTURNS subsets", 5),
    ("A", "last_particle", "plain loop", 15),
    ("B", "last_particle", "plain loop", 4),
    ("B", "cross_entropy", "OpenTURNS cross-entropy", 5),
]


def ours(estimator, n, problem, seed):
    estimate = estimator(problem, n, rng=seed, progress=False)
    return estimate.value, estimate.calls


def plain_loop(problem, seed, n=100, moves=20, sigma=0.3):
    """The last particle with no checks at all, so that the baseline pays for none."""
    rng, shrink = np.random.default_rng(seed), 1 / math.sqrt(1 + sigma**2)
    points = rng.standard_normal((n, problem.dim))
    scores, replaced = problem.score(points), 0
    while (level := scores[last := scores.argmin()]) <= problem.threshold:
        parent = (last + rng.integers(1, n)) % n
        x, score = points[[parent]], scores[parent]
        for kick in sigma * rng.standard_normal((moves, problem.dim)):
            proposal = (x + kick) * shrink
            if (proposed := problem.score(proposal)[0]) > level:
                x, score = proposal, proposed
        points[last], scores[last] = x[0], score
        replaced += 1
    return (1 - 1 / n) ** replaced, n + moves * replaced


def peer_event(problem, seed):
    ot.RandomGenerator.SetSeed(seed)
    names = [f"x{i}" for i in range(problem.dim)]
    if problem.name == "cone":
        formula = f"abs(x0) / sqrt({' + '.join(f'{x} * {x}' for x in names)})"
    else:
        formula = f"({' + '.join(names)}) / {math.sqrt(problem.dim)}"
    score = ot.SymbolicFunction(names, [formula])
    output = ot.CompositeRandomVector(score, ot.RandomVector(ot.Normal(problem.dim)))
    return ot.ThresholdEvent(output, ot.Greater(), problem.threshold), score


def peer_run(algorithm, score, n):
    algorithm.setBlockSize(100)
    algorithm.setMaximumOuterSampling(n // 100)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate(), score.getEvaluationCallsNumber()


def peer_subsets(problem, seed):
    event, score = peer_event(problem, seed)
    proposal_range = 1.0 if problem.name == "cone" else 2.0  # tuned for each problem
    return peer_run(ot.SubsetSampling(event, proposal_range, 0.1), score, 10_000)


def peer_cross_entropy(problem, seed):
    event, score = peer_event(problem, seed)
    return peer_run(ot.StandardSpaceCrossEntropyImportanceSampling(event), score, 5000)


@dataclass
class Entry:
    """One method on one problem, with its number of runs in each turn."""

    method: object
    runs: int
    errors: list = field(default_factory=list)
    calls: int = 0
    seconds: float = 0.0

    def take_turn(self, problem, scale):
        for _ in range(math.ceil(self.runs * scale)):
            start = time.process_time()
            value, calls = self.method(problem, len(self.errors))
            self.seconds += time.process_time() - start
            self.errors.append((value / problem.truth - 1) ** 2)
            self.calls += calls

    def cost(self):
        return np.mean(self.errors) * 1000 * self.seconds / len(self.errors)

    def cost_in_calls(self):
        return np.mean(self.errors) * self.calls / len(self.errors)

    def doubt(self):
        """The relative standard error of both costs."""
        return np.std(self.errors, ddof=1) / np.mean(self.errors) / math.sqrt(len(self.errors))


def entries():
    table = {}
    for name in PROBLEMS:
        table[name, "subset_simulation"] = Entry(
            partial(ours, rarelab.subset_simulation, 10_000), 20
        )
        table[name, "OpenTURNS subsets"] = Entry(peer_subsets, 10)
        table[name, "last_particle"] = Entry(partial(ours, rarelab.last_particle, 1000), 15)
        table[name, "plain loop"] = Entry(plain_loop, 15)
    table["B", "cross_entropy"] = Entry(partial(ours, rarelab.cross_entropy, 5000), 10)
    table["B", "OpenTURNS cross-entropy"] = Entry(peer_cross_entropy, 2)
    return table


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the numbers of runs")
    scale, table = parser.parse_args().scale, entries()
    ot.TBB.SetThreadsNumber(1)
    ot.Log.Show(ot.Log.NONE)
    for _ in range(TURNS):
        for (name, _), entry in table.items():
            entry.take_turn(PROBLEMS[name], scale)

    print("| Problem | Method | Runs | Relative error | ms | Score calls | Cost | Cost in calls |")
    print("|---" * 8 + "|")
    for (name, method), entry in table.items():
        runs = len(entry.errors)
        print(
            f"| {name} | {method} | {runs} | {math.sqrt(np.mean(entry.errors)):.3f} "
            f"| {1000 * entry.seconds / runs:.0f} | {entry.calls / runs:,.0f} "
            f"| {entry.cost():.3g} | {entry.cost_in_calls():,.0f} |"
        )
    print()
    for name, method, peer, target in TARGETS:
        mine, theirs = table[name, method], table[name, peer]
        ratio, doubt = theirs.cost() / mine.cost(), math.hypot(mine.doubt(), theirs.doubt())
        print(
            f"{name}: {method} is {ratio:.1f} (+/- {ratio * doubt:.1f}) times better than {peer} "
            f"in time, and {theirs.cost_in_calls() / mine.cost_in_calls():.2g} in calls; "
            f"target {target}: {'met' if ratio >= target else 'MISSED'}"
        )


if __name__ == "__main__":
    main()
