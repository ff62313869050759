"""Are the first particles standard normal, and is each proposal (x + sigma W)/sqrt(1 + sigma^2)?

A script takes no notice of where a point lies. So under a right answer the W of all the moves
are independent standard normal vectors, and every statistic here has an exact law.
"""

import math
from collections.abc import Sequence
from typing import NoReturn

import numpy as np
from scipy import special, stats

from rarelab._arguments import Floats
from rarelab.checks.judge import bounds
from rarelab.checks.splitting.script import DIM, Trail, refuse

_PLAIN = 1e-9  # a level for choosing between two explanations of a run that has already failed
_WRONG_SIZE, _REUSED = "the draws have the wrong size", "the same draws serve more than once"


def require_right_draws(trails: Sequence[Trail], *, drawn_starts: bool) -> None:
    """Fail unless these runs, which share one sigma, drew what they should have."""
    level = trails[0].call.judge.spend() / 2
    if drawn_starts:
        require_normal_starts(trails, level)
    _require_right_moves(trails, level)


def blame(trail: Trail, problem: str, cause: str) -> NoReturn:
    """Fail a run that broke a rule. Wrong moves garble its family tree, so they are told first."""
    _require_right_moves([trail], _PLAIN)
    refuse(trail.call, problem, cause)


def require_normal_starts(trails: Sequence[Trail], level: float = _PLAIN) -> None:
    blocks = [trail.points[: trail.starts] for trail in trails]
    if flaw := _flaw(blocks, level):
        rows = np.concatenate(blocks)
        refuse(
            trails[0].call,
            f"The first {trails[0].starts} points that you score are not independent standard "
            f"normal vectors: {flaw}. Their mean is {rows.mean():z.2f}, and their standard "
            f"deviation {rows.std():.2f}.",
            "Start from n particles, each with its own `dim` draws of rng.standard_normal.",
        )


def _require_right_moves(trails: Sequence[Trail], level: float) -> None:
    call = trails[0].call
    sigma = call.arguments["sigma"]
    pairs = [(t.points[list(t.sources[t.starts :])], t.points[t.starts :]) for t in trails]
    x, y = (np.concatenate(part) for part in zip(*pairs, strict=True))
    if not len(x):
        return
    shrink = 1 / math.hypot(1, sigma)
    blocks = [(after - shrink * before) / (sigma * shrink) for before, after in pairs]
    along_x = np.vecdot(np.concatenate(blocks), x) / np.linalg.norm(x, axis=1)  # each is N(0, 1)
    tilted = abs(along_x.sum()) > math.sqrt(len(x)) * stats.norm.isf(level / 4)
    flaw = _flaw(blocks, level / 2)
    if not (tilted or flaw):
        return
    slope = float(np.sum(x * y) / np.sum(x * x))
    spread, slack = float(np.sqrt(np.mean((y - slope * x) ** 2))), 4 / math.sqrt(x.size) + 0.002
    if any(len(np.unique(block[:, :4].round(7), axis=0)) < len(block) for block in blocks):
        flaw = _REUSED
    if flaw and flaw != _WRONG_SIZE:
        suspects = (
            "drawn once outside the loop" if flaw == _REUSED else "a single number, or uniform"
        )
        if flaw == _REUSED and "seeds" in call.arguments:
            suspects = f"shared by all the chains, or {suspects}"
        refuse(
            call,
            f"The noise in your proposals is not what it should be: {flaw}.",
            "Every move needs a fresh W, with a standard normal draw for each coordinate. Is "
            f"yours {suspects}?",
        )
    refuse(
        call,
        f"Your proposals are about {slope:z.3f} x + {spread:.3f} W. With sigma = {sigma} they "
        f"should be {shrink:.3f} x + {sigma * shrink:.3f} W.",
        _cause(slope, spread, sigma, slack),
    )


def _flaw(blocks: Sequence[Floats], level: float) -> str:
    """Why the rows of `blocks`, one block to a run, are not independent N(0, I). Or ""."""
    rows, level = np.concatenate(blocks), level / 4
    if not len(rows):
        return ""
    size = max(float(np.sqrt(np.mean(rows**2))), 1e-300)
    wrong_size = _outside_chi_square(np.sum(rows**2), rows.size, level)
    if wrong_size:  # the verdict is settled: look at the shape alone, to choose the words
        rows = rows / size
    if _outside_chi_square(np.sum(rows.sum(axis=1) ** 2) / DIM, len(rows), level):
        return "the coordinates lean the same way"
    if bounds.cdf_gap(special.ndtr(rows.ravel())) > bounds.largest_cdf_gap(rows.size, level):
        return "the draws are not normal"
    if wrong_size:
        return _WRONG_SIZE
    # A row, projected on the direction of an earlier one, is N(0, 1).
    overlaps = np.concatenate(
        [(b @ b.T / np.linalg.norm(b, axis=1))[np.tril_indices(len(b), -1)] for b in blocks]
    )
    if overlaps.size and abs(overlaps).max() > stats.norm.isf(level / (2 * overlaps.size)):
        return _REUSED
    return ""


def _outside_chi_square(total: float, freedom: int, level: float) -> bool:
    return bool(min(stats.chi2.cdf(total, freedom), stats.chi2.sf(total, freedom)) < level / 2)


def _cause(slope: float, spread: float, sigma: float, slack: float) -> str:
    root = math.hypot(1, sigma)
    known = [
        (1, sigma, "Nothing shrinks x. A plain random walk does not keep the normal law."),
        (1, sigma / root, "Only the noise is divided by the root. Look at your brackets."),
        (1 / root, sigma, "Only x is divided by the root. Look at your brackets."),
        (root**-2, sigma / root**2, "Did you divide by 1 + sigma², and not by its root?"),
        ((1 + sigma) ** -0.5, sigma / (1 + sigma) ** 0.5, "Is sigma squared under the root?"),
        (1 / root, sigma**2 / root, "Is sigma applied twice to the noise?"),
    ]
    gap, cause = min((math.hypot(slope - a, spread - b), cause) for a, b, cause in known)
    if gap < slack:
        return cause
    if slope < 0.25:
        return (
            "These points owe nothing to the earlier ones. Do you draw afresh where you should "
            "move, or start from more than n particles?"
        )
    if abs(math.hypot(slope, spread) - 1) < slack:
        return (
            "This move keeps the normal law, but its step is not `sigma`. Do you use that "
            "argument, and in the formula of the lab?"
        )
    return "Compare your proposal with the formula. This one does not keep the normal law."
