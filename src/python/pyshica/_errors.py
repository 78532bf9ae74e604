"""The exceptions and warnings, and the engine's messages in Python's words."""

import inspect
import re
import warnings

PARAMETERS = {
    "components": "n_components",
    "max-iterations": "max_iter",
    "tolerance": "tol",
    "seed": "random_state",
    "threads": "n_jobs",
}
"""The options that take scikit-learn's names. Any other keeps its own, with underscores."""

_MENTION = re.compile(r"\b[Oo]ption '([a-z][a-z-]*)(?:=([^']*))?'")
_NUMBERS = re.compile(r"-?[\d.]+(e-?\d+)?(,-?[\d.]+(e-?\d+)?)*")
_FOR_JAVA = re.compile(r" \(in Java, \w+\)|; in Java, \w+")


class ShicaError(RuntimeError):
    """The engine is missing, or it failed."""


class InputError(ShicaError, ValueError):
    """The data or an option is wrong. The message says what to do."""


class ShicaWarning(UserWarning):
    """Something to know about a result, such as a fit that did not converge."""


def parameter(option: str) -> str:
    """Return Python's name for one of the engine's options."""
    return PARAMETERS.get(option, option.replace("-", "_"))


def respelled(message: str) -> str:
    """Return a message with `n_components='auto'` where the engine mentions that option and value."""
    return _FOR_JAVA.sub("", _MENTION.sub(_argument, message))


def warn(text: str) -> None:
    """Raise a warning at the user's own line."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("pyshica.", "sklearn.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, ShicaWarning, stacklevel=level)


def _argument(mention: re.Match[str]) -> str:
    name, value = parameter(mention[1]), mention[2]
    if value is None:
        return f"`{name}`"
    if _NUMBERS.fullmatch(value):
        return f"`{name}=({value})`" if "," in value else f"`{name}={value}`"
    return f"`{name}={value.title() if value in ('true', 'false') else repr(value)}`"
