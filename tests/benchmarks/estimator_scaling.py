"""Growth of time and memory: python -m tests.benchmarks.estimator_scaling

Each method runs on the half-space, then with ten times n, then with ten times the dimension.
Growth in proportion is a factor of 10. Memory is the peak that Python and NumPy allocate.
"""

import time
import tracemalloc

import rarelab
from rarelab.problems import linear

CASES = [  # method, n, dimension
    (rarelab.last_particle, 1000, 50),
    (rarelab.subset_simulation, 5000, 50),
    (rarelab.cross_entropy, 10_000, 20),
    (rarelab.monte_carlo, 200_000, 20),
]


def measure(method, n, dim, repeats=3):
    """The least CPU time of a few runs in seconds, and the peak memory in MB."""
    problem, times = linear(dim), []
    for seed in range(repeats):
        start = time.process_time()
        method(problem, n, seed, progress=False)
        times.append(time.process_time() - start)
    return min(times), peak_memory(method, problem, n)


def peak_memory(method, problem, n):
    tracemalloc.start()
    method(problem, n, 0, progress=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    print("| Method | n | dim | ms | MB | 10 n: time, memory | 10 dim: time, memory |")
    print("|---" * 7 + "|")
    for method, n, dim in CASES:
        seconds, memory = measure(method, n, dim)
        grown = [measure(method, 10 * n, dim), measure(method, n, 10 * dim)]
        factors = " | ".join(f"× {t / seconds:.1f}, × {m / memory:.1f}" for t, m in grown)
        case = f"`{method.__name__}` | {n:,} | {dim}"
        print(f"| {case} | {1000 * seconds:.0f} | {memory:.1f} | {factors} |")
    print(f"\n10^8 plain draws take {peak_memory(rarelab.monte_carlo, linear(1), 10**8):.1f} MB.")


if __name__ == "__main__":
    main()
