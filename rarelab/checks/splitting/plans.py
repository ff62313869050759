"""Plan the scores of a run of the last particle, before the answer makes it.

A plan fixes the score with which each new particle ends, so the levels and their number are
known whichever particle is copied. No two particles tie at or below the threshold, so the way
in which an answer treats ties makes no difference.
"""

import heapq
from dataclasses import dataclass

import numpy as np

from rarelab.checks.splitting.script import Script


@dataclass(frozen=True)
class Plan:
    """The scores of a run of `rounds` replacements, and its `rounds` + 1 levels."""

    n: int
    moves: int
    values: list[float]
    levels: list[float]
    stuck: bool

    @property
    def rounds(self) -> int:
        return len(self.levels) - 1

    @property
    def q(self) -> float:
        return float(np.mean(self.levels[-2:])) if self.rounds else self.levels[0] - 1

    def script(self) -> Script:
        """The values, and one more round for an answer that tests for the end afterwards."""
        spare = self.levels[0] - 1 if self.stuck else max(self.values) + 1
        return Script([*self.values, *(spare + np.arange(self.moves) / self.moves / 2)])


def make_plan(
    rng: np.random.Generator,
    n: int,
    moves: int,
    rounds: int,
    *,
    head_start: bool = False,
    stuck: bool = False,
) -> Plan:
    """Scores of either sign. Many fall just to one side of the level, where slips show.

    With a `head_start` one particle begins above q, so that even a run with no moves ends.
    If `stuck`, the last round refuses every move.
    """
    values = (rng.exponential(size=n) - rng.uniform(0, 2) * rounds / n).tolist()
    if head_start:
        values[n // 2] += 10 * rounds
    alive, levels = sorted(values), [min(values) - 1]
    for m in range(rounds):
        level = heapq.heappop(alive)
        accepted = rng.random(moves) < 0.5
        accepted[rng.integers(moves)] = True
        near = np.where(accepted, alive[0] - level, levels[-1] - level).clip(-1, 1)
        gaps = near * rng.uniform(0.1, 0.9, moves)
        gaps += np.sign(near) * rng.exponential(size=moves) * (rng.random(moves) < 0.6)
        if stuck and m == rounds - 1:
            gaps = -abs(gaps)
        else:
            heapq.heappush(alive, level + float(gaps[accepted][-1]))
        values += (level + gaps).tolist()
        levels.append(level)
    return Plan(n, moves, values, [*levels[1:], alive[0]], stuck)
