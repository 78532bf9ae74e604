"""Runs the shica command, and turns its exit status and messages into exceptions and warnings."""

import functools
import json
import os
import shutil
import subprocess
import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

_WRONG_INPUT = 2
_WARNING = "warning: "
_ERROR = "error: "


class ShicaError(RuntimeError):
    """The command is missing, or it failed."""


class InputError(ShicaError, ValueError):
    """The data or an option is wrong. The message says what to do."""


class ShicaWarning(UserWarning):
    """Something to know about a result, such as a fit that did not converge."""


def executable() -> str:
    """Return the command that SHICA_COMMAND names, or else the shica on the PATH."""
    name = os.environ.get("SHICA_COMMAND", "shica")
    found = shutil.which(name)
    if found is None:
        raise ShicaError(
            f"The command {name} was not found. Put shica's bin folder on the PATH, or name it in SHICA_COMMAND."
        )
    return found


@functools.cache
def options_of(command: str) -> frozenset[str]:
    """Return the names of a command's options, as Python spells them."""
    listing = subprocess.run([executable(), "options"], stdout=subprocess.PIPE, check=True).stdout
    return frozenset(name.replace("-", "_") for name in json.loads(listing)[command])


def run(command: str, files: Sequence[Path], options: Mapping[str, object], *, verbose: bool = False) -> list[str]:
    """Run one command, and return its lines. An option that is None or False is left out, and True is a flag."""
    arguments = [executable(), command]
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            arguments.append(flag)
        elif value is not None and value is not False:
            arguments.append(f"{flag}={value}")
    arguments += ["--", *map(str, files)]

    messages = []
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace"
    ) as process:
        try:
            for line in process.stdout or ():
                messages.append(line.rstrip("\n"))
                if verbose:
                    sys.stderr.write(line)
        except BaseException:
            # A notebook interrupts Python alone. SIGTERM lets the command remove its scratch files.
            process.terminate()
            raise
    _raise_on_failure(process.returncode, messages)
    return messages


def warn(texts: Iterable[str]) -> None:
    """Raise a warning for each text, at the line of the user's that called the estimator."""
    for text in texts:
        warnings.warn(text, ShicaWarning, stacklevel=3)


def warnings_in(messages: Iterable[str]) -> list[str]:
    """Return the warnings of a command that writes no findings."""
    return [line.removeprefix(_WARNING) for line in messages if line.startswith(_WARNING)]


def _raise_on_failure(status: int, messages: list[str]) -> None:
    if status == _WRONG_INPUT:
        first = next((i for i, line in enumerate(messages) if line.startswith(_ERROR)), 0)
        raise InputError("\n".join(messages[first:]).removeprefix(_ERROR))
    if status != 0:
        raise ShicaError("\n".join([f"shica ended with status {status}.", *messages]))
