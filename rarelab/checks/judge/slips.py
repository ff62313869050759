"""Recognise the mistake behind a failure."""

import inspect
import linecache
import re
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from types import CodeType
from typing import Any

from rarelab.checks.judge.arguments import Callback, lend
from rarelab.checks.judge.namespace import Namespace


@dataclass(frozen=True)
class Slip:
    """A known mistake, and what to say about it. It explains a failure, and never causes one.

    Parameters
    ----------
    cause
        What the student reads. Point at the mistake without giving the answer.
    like
        Code that makes the mistake. The slip applies if it gives the student's value or,
        for a sampler, the student's law.
    when
        A condition. The slip applies if it holds.

    Both functions name the arguments that they need: any of the exercise's, and for `when`
    also `result` (what the student returned, as an array if possible) or `error`.
    """

    cause: str
    like: Callable[..., Any] | None = None
    when: Callable[..., Any] | None = None

    def __post_init__(self) -> None:
        if self.like is None and self.when is None:
            raise ValueError("a Slip needs `like` or `when`")

    def require_known_arguments(self, parameters: Iterable[str]) -> None:
        """Refuse a slip that asks for what it will never be given, since it could never apply."""
        known = [*dict.fromkeys([*parameters, "rng", "result", "error"])]
        for function in filter(None, (self.like, self.when)):
            for name in inspect.signature(function).parameters:
                if name not in known:
                    raise ValueError(
                        f"the slip {self.cause!r} asks for `{name}`, which is not among: "
                        + ", ".join(known)
                    )


def likely_cause(
    slips: Iterable[Slip], facts: Namespace, resembles: Callable[[Any], bool] | None
) -> str:
    """The cause of the first slip that fits, or ""."""
    for slip in slips:
        with suppress(Exception):  # a slip that cannot be evaluated on these facts does not fit
            if slip.when and not _apply(slip.when, facts):
                continue
            if not slip.like or (resembles and resembles(_apply(slip.like, facts))):
                return slip.cause
    return ""


_COMMON_ERRORS = {
    "truth value of an array": (
        "`if`, `while`, `and`, `or`, `min`, `max` and `a < x < b` take one value, not a whole "
        "array. Work element by element with np.where, np.maximum or (a < x) & (x < b), or loop "
        "over the values."
    ),
    "(length-1|size-1|0-dimensional) arrays can be converted": (
        "`float`, `int` and the `math` module take one number. NumPy's functions take arrays."
    ),
    r"bitwise_xor|for \^": "In Python a power is written **, not ^.",
    "'Generator' object is not callable|operand type.*'Generator'": (
        "rng is a generator, not a draw. Ask it for draws with one of its methods."
    ),
    "'Generator' object has no attribute": (
        "That method belongs to NumPy's old interface. A Generator has random, uniform, "
        "integers, standard_normal and so on."
    ),
    "operand type.*(function|method)": "Did you name a function and forget to call it with (...)?",
    "'(numpy.ndarray|numpy.float64|list|float|int)' object is not callable": (
        "Round brackets call a function, and this is not one. Is a * missing, do you mean square "
        "brackets, or did you pass values where a function is wanted?"
    ),
    "has no attribute 'ln'": "The natural logarithm is np.log, or math.log for one number.",
    "high - low < 0": "The size comes third: rng.uniform(low, high, size).",
    "only integer scalar arrays": (
        "A list is not an array, and cannot be indexed by one: np.asarray converts it. Or did "
        "you pass an array where one whole number is wanted, as in np.max(a, b)?"
    ),
    "operand type.*'list'|can't multiply sequence|list indices must|between instances of.*'list'": (
        "A list is not an array. np.asarray turns it into one."
    ),
    "^NameError": (
        "Check the spelling, and that the cell which defines or imports this name has run."
    ),
    "^UnboundLocalError": "On some path through your function this variable is never set.",
    "^IndexError.*(out of bounds|out of range)": "The last index of n values is n - 1.",
    "could not be broadcast|cannot assign .* input values": (
        "Two arrays have shapes that do not fit: print them. A mask on one side needs the same "
        "mask on the other, and one value for each row of a matrix needs [:, None]."
    ),
    "^NotImplementedError": "Delete the line `raise NotImplementedError()`, then run the cell.",
    "^RecursionError": "Your function calls itself too deeply, or without end. Use a loop.",
    "^StdinNotImplementedError|^EOFError": "Use the arguments: no one answers input() in a check.",
    "^MemoryError|Unable to allocate": "An array is far too large. Is it n by n?",
}


def advice_on(error: BaseException) -> str:
    """Plain words for the errors that newcomers to NumPy meet most, or ""."""
    text = f"{type(error).__name__}: {error}"
    return next((advice for key, advice in _COMMON_ERRORS.items() if re.search(key, text)), "")


def raising_code(error: BaseException) -> CodeType:
    """The code of the function that raised `error`."""
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    return frame.f_code


def students_line(error: BaseException, namespace: Namespace) -> str:
    """The innermost line of the student's own code that led to `error`."""
    found = ""
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_code is Callback.__call__.__code__:
            break  # what follows belongs to a test, which may be hidden
        if frame.f_globals is namespace:
            source = linecache.getline(frame.f_code.co_filename, number).strip()
            found = f"line {number}, in {frame.f_code.co_name}:\n{source}"
    return found


def _apply(function: Callable[..., Any], facts: Namespace) -> Any:
    return function(**{name: lend(facts[name]) for name in inspect.signature(function).parameters})
