"""What can be raised, besides ValueError and TypeError for a wrong argument."""

import os
import sys
import warnings


class Unsupported(Exception):
    """Raise it in a sampler to decline a space, which an audit then lists as skipped."""


class GaveUp(Exception):
    """Raise it in a sampler that has used up its attempts, at any draw. That is no fault."""


class SamplerError(RuntimeError):
    """A sampler gave no graph of the space. In an audit that is a verdict instead."""


class NotGraphical(ValueError):
    """No graph has these degrees."""


class LimitError(ValueError):
    """A limit on size, memory or work was reached. The message says how to raise it."""


class FairdrawWarning(UserWarning):
    """Something in a network, such as its weights, is dropped or may be misread."""


class UntestedWarning(UserWarning):
    """A gate passed, but the sampler declined some spaces, gave up or was too slow."""


def warn(message: str, category: type[Warning] = FairdrawWarning) -> None:
    """Warns at the user's own line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def check_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def check_counts(**counts: int | None) -> None:
    """Fails unless each is None or a whole number from 0."""
    for name, value in counts.items():
        if value is not None and not hasattr(value, "__index__"):
            raise TypeError(f"{name} must be a whole number, not {value!r}")
        if value is not None and not 0 <= value < 2**64:
            raise ValueError(f"{name} must be from 0 to 2**64 - 1, not {value}")
