"""Coverage and bias of the estimators: python -m tests.benchmarks.estimator_coverage

Each method runs 1,000 times on each named problem, with its default settings. "Bias" is the
mean error, in units of the truth for a probability and of one run's spread for a quantile.
"Reported / real" compares the root mean square of the standard errors with the runs' spread.
"Silent misses" are the runs that miss the truth and give no warning.
"""

import argparse
import math
import warnings
from functools import cache

import numpy as np

import rarelab
from rarelab import problems
from rarelab.estimators import mixture_sampling, union_sampling

PROBLEMS = {
    "cone": problems.cone(),
    "linear": problems.linear(),
    "rp107": problems.rp107(),
    "rp25": problems.rp25(),
    "four_branches": problems.four_branches(),
    "rp110": problems.rp110(),
    "sonar": problems.sonar(),
}
SIZES = {  # n for up to 20 inputs, for 100 and for 700, where each call is dear
    "last_particle": (500, 200, 100),
    "extreme_quantile": (500, 200, 100),
    "subset_simulation": (5000, 2000, 1000),
    "cross_entropy": (5000, 5000, None),
    "mixture_sampling": (None, None, 1500),
    "union_sampling": (None, None, 500),
}


@cache
def probability(problem):
    """The truth or, for the sonar, an estimate with an error of 0.2%."""
    if problem.truth is not None:
        return problem.truth
    return union_sampling(problems.sonar_matrix(), problem.threshold, 300_000, rng=1).value


def study(method, problem, n, **common):
    """The runs, and the true value that they estimate."""
    p, q = probability(problem), problem.threshold
    match method:
        case "extreme_quantile":
            return rarelab.repeat(rarelab.extreme_quantile, problem, p, n, **common), q
        case "mixture_sampling":
            shifts = q * problems.sonar_matrix()
            return rarelab.repeat(mixture_sampling, problem, n, shifts=shifts, **common), p
        case "union_sampling":
            return rarelab.repeat(union_sampling, problems.sonar_matrix(), q, n, **common), p
    return rarelab.repeat(getattr(rarelab, method), problem, n, **common), p


def columns(runs, truth):
    spread = runs.values.std(ddof=1)
    unit = truth if runs[0].quantity == "probability" else spread
    bias, doubt = (runs.values.mean() - truth) / unit, spread / unit / math.sqrt(len(runs))
    warned = np.array([bool(run.warnings) for run in runs])
    missed = np.array([not run.covers(truth) for run in runs])
    return [
        f"{runs.coverage(truth):.1%}",
        f"{bias:+.3f} ± {doubt:.3f}",
        f"{math.sqrt(np.mean(runs.std_errors**2)) / spread:.2f}",
        f"{warned.mean():.1%}",
        f"{(missed & ~warned).mean():.1%}",
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", nargs="+", choices=SIZES, default=SIZES)
    parser.add_argument("--problems", nargs="+", choices=PROBLEMS, default=PROBLEMS)
    parser.add_argument("--runs", type=int, default=1000)
    parser.add_argument("--n", type=int, help="in place of each method's own")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore", rarelab.EstimateWarning)
    print("| Method | Problem | n | Coverage | Bias | Reported / real | Warned | Silent misses |")
    print("|---" * 8 + "|")
    for method in options.methods:
        for name in options.problems:
            if (n := SIZES[method][{"linear": 1, "sonar": 2}.get(name, 0)]) is not None:
                n, problem = options.n or n, PROBLEMS[name]
                runs, truth = study(method, problem, n, runs=options.runs, rng=options.seed)
                cells = [f"`{method}`", problem.name, f"{n:,}", *columns(runs, truth)]
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
