"""What the judge hands to a student's function, and how it writes values in a message."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Callback:
    """A function that a test passes in. What runs inside it is not the student's doing."""

    label: str
    function: Callable[..., Any]

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.function(*args, **kwargs)

    def __repr__(self) -> str:
        return f"<{self.label}>"


def labelled(label: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """`function`, shown as <label> when a message says what was called."""
    return Callback(label, function)


def lend(value: Any) -> Any:
    """A copy of an argument, which the student's function can spoil without harm."""
    if callable(value):
        return value if isinstance(value, Callback) else Callback("function", value)
    return copy.deepcopy(value) if isinstance(value, list | dict | np.ndarray) else value


def unchanged(lent: Any, original: Any) -> bool:
    if isinstance(original, np.ndarray):
        return (lent.shape, lent.tobytes()) == (original.shape, original.tobytes())
    return not isinstance(original, list | dict) or repr(lent) == repr(original)


def describe(value: Any, digits: int = 6) -> str:
    """`value` in a line or so."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()
    if isinstance(value, float):
        is_whole = value.is_integer() and abs(value) < 1e9
        return f"{value:.0f}" if is_whole else f"{value:.{digits}g}"
    if isinstance(value, int) and value.bit_length() > 200:
        return f"an integer of about {round(value.bit_length() * 0.30103):,} digits"
    if isinstance(value, np.ndarray) and value.ndim > 1 and value.size > 16:
        start = ", ".join(describe(item, 4) for item in value.flat[: min(3, value.shape[-1])])
        more = ", ..." * (value.shape[-1] > 3)
        return f"[[{start}{more}], ...] (shape {value.shape})"
    if isinstance(value, list | tuple | np.ndarray):
        opening, closing = "()" if isinstance(value, tuple) else "[]"
        if len(value) > 10:
            start = ", ".join(describe(item, 4) for item in value[:4])
            return f"{opening}{start}, ...{closing} ({len(value):,} values)"
        return opening + ", ".join(describe(item, digits) for item in value) + closing
    if callable(value) and not isinstance(value, Callback):
        return "<function>"
    text = repr(value)
    return text if len(text) <= 100 and " at 0x" not in text else f"a {type(value).__name__}"


def contrast(got: float, wanted: float) -> tuple[str, str]:
    """Two numbers, written with enough digits to tell them apart."""
    for digits in range(3, 18):
        texts = f"{got:#.{digits}g}".rstrip("."), f"{wanted:#.{digits}g}".rstrip(".")
        if texts[0] != texts[1]:
            break
    return texts
