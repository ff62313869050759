"""Peak memory of long runs and exact counts, each in a fresh process. Linux only.

python -m tests.benchmarks.memory [--draws 1e8]
"""

import argparse
import multiprocessing
import resource
import time

from scipy import stats

import rarelab
from rarelab.estimators.ranks.spearman import spearman_tail
from rarelab.estimators.weighting.importance import importance_sampling

LIMIT_MB = 500


def plain(n):
    return rarelab.monte_carlo(rarelab.Problem(lambda x: x[:, 0], 1, 4), n, 0)


def weighted(n):
    return importance_sampling(lambda x: x > 4, n, 0, target=stats.norm(), proposal=stats.norm(4))


def measure(function, *arguments):
    start = time.process_time()
    value = float(function(*arguments))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return peak, time.process_time() - start, value


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=float, default=1e8)
    n = int(parser.parse_args().draws)
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, estimator in [("monte_carlo", plain), ("importance_sampling", weighted)]:
            short = pool.apply(measure, (estimator, n // 100))[0]
            peak, seconds, value = pool.apply(measure, (estimator, n))
            print(
                f"{name:20} {n:.0e} draws: {peak:.0f} MB ({peak / short:.2f} times a run of "
                f"{n // 100:.0e}; {'within' if peak <= LIMIT_MB else 'MISSES'} {LIMIT_MB} MB), "
                f"{seconds:.1f} s of CPU, estimate / truth = {value / stats.norm.sf(4):.4f}"
            )
        for k in (16, 18):
            peak, seconds, _ = pool.apply(measure, (spearman_tail, k, 1400))
            print(f"{'spearman_tail':20} k = {k}: {peak:.0f} MB, {seconds:.1f} s of CPU")


if __name__ == "__main__":
    main()
