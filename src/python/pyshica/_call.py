"""One call of the engine: its options, its files in memory, and its reply in Python's words."""

import contextlib
import difflib
import functools
import multiprocessing
import os
import sys
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pyshica._errors import PARAMETERS, InputError, ShicaError, parameter, respelled, warn
from pyshica._memory import MemoryFile
from pyshica._user import temporary_folder
from pyshica._worker import Message, worker

_OPTIONS = {name: option for option, name in PARAMETERS.items()}


def options() -> dict[str, dict[str, str]]:
    """Return the engine's options for fitting and reading by Python's names, each with its default and help."""
    return {
        parameter(name): {**about, "help": respelled(about["help"])} for name, about in _listing()["declared"].items()
    }


def require_option(name: str, own: Sequence[str] = ()) -> None:
    """Refuse a name that is neither among ``own`` nor an option of the engine."""
    listing = _listing()
    if name not in own and _option(name) not in (*listing["declared"], *listing["others"]):
        known = list(dict.fromkeys([*own, *map(parameter, (*listing["declared"], *listing["others"]))]))
        similar = "".join(f" Did you mean {one}?" for one in difflib.get_close_matches(name, known, 1))
        raise InputError(f"There is no parameter {name}.{similar} The parameters are {', '.join(known)}.")


@functools.cache
def _listing() -> Message:
    with Call({}) as call:
        return call.run("options")


class Call(contextlib.ExitStack):
    """A request that is being put together. Leaving it frees its files."""

    def __init__(self, options: Mapping[str, object], *, verbose: bool = False) -> None:
        super().__init__()
        self._files: dict[str, MemoryFile] = {}
        self._options = options
        self._verbose = bool(verbose)
        self.request: Message = {}
        self.infos: list[Any] = []

    def file(self, name: str) -> MemoryFile:
        """Return this call's file of a name, which is made when it is first asked for."""
        if name not in self._files:
            self._files[name] = MemoryFile()
            self.callback(self._files[name].close)
        return self._files[name]

    def folder(self) -> Path:
        """Make a folder for this call's results. If Python is killed during the call, the worker removes it."""
        self.request["folder"] = self.enter_context(
            tempfile.TemporaryDirectory(prefix="pyshica-", dir=temporary_folder())
        )
        return Path(self.request["folder"])

    def run(self, operation: str, results: Sequence[str] = (), **fields: object) -> Message:
        """Return an operation's result, and raise its warnings. It writes the files that ``results`` names."""
        for name in results:
            self.file(name)
        for name, value in self._options.items():
            if value is not None:
                require_option(name)
        # A start has seen the time that an evaluation holds out, and its file may be gone once the fit is made.
        given = {name: value for name, value in self._options.items() if name != "start" or operation == "fit"}
        request = {**self.request, **fields, "options": {**_thread_limit(), **self.texts(given)}}
        request.update(
            operation=operation,
            files={name: file.path for name, file in self._files.items()},
            directory=str(Path.cwd()),
            temporary=temporary_folder(),
            verbose=self._verbose,
            terminal=self._verbose and (sys.stderr.isatty() or "ipykernel" in sys.modules),
        )
        reply = worker().call(request, self._say)
        if "error" in reply:
            raise (InputError if reply["error"]["wrong_input"] else ShicaError)(self.worded(reply["error"]["text"]))
        result: Message = reply["result"]
        for text in result.pop("logged"):
            warn(text)
        for finding in result.get("findings", ()):
            finding["text"] = self.worded(finding["text"])
        return result

    def worded(self, message: str) -> str:
        """Return a message with the names of Python's arguments in place of options and of files in memory."""
        for name, file in sorted(self._files.items(), key=lambda item: -len(item[1].path)):
            message = message.replace(file.path, f"`{name}`")
        return respelled(message)

    def _say(self, text: str) -> None:
        if self._verbose:
            sys.stderr.write(self.worded(text))
            sys.stderr.flush()

    def texts(self, given: Mapping[str, object]) -> dict[str, str]:
        """Return arguments by the engine's names, and as its text."""
        texts = {_option(name): self._text(name, value) for name, value in given.items() if value is not None}
        return {option: text for option, text in texts.items() if text is not None}

    def _text(self, name: str, value: Any) -> str | None:
        """Return a value as the command line has it. An image, a table or a model becomes a file in memory."""
        declared = _listing()["declared"].get(_option(name), {})
        if isinstance(value, bool | np.bool_):
            takes_false = declared.get("kind") == "flag" or declared.get("values") == "yes|no"
            return "true" if value else "false" if takes_false else None
        if _option(name) == "threads" and isinstance(value, int | np.integer) and value < 0:
            return None if value == -1 else str(max(1, (os.cpu_count() or 1) + 1 + int(value)))
        if isinstance(value, np.random.RandomState):
            return str(value.randint(2**31 - 1))
        if hasattr(type(value), "_model"):
            if not value.__sklearn_is_fitted__():
                raise InputError(
                    f"`{name}` is not fitted. Fit it first. Where scikit-learn clones the estimator, which empties"
                    f" `{name}`, give the path of a saved model."
                )
            return self._attach(name, value._model)
        if hasattr(value, "dataobj"):
            return self._attach(name, _nifti_bytes(value))
        if hasattr(value, "to_csv"):
            labelled = value.index.name is not None and value.index.dtype.kind not in "fiumM"
            return self._attach(name, value.to_csv(sep="\t", index=labelled, na_rep="n/a").encode())
        if isinstance(value, Mapping):
            if len({len(column) for column in value.values()}) != 1:
                raise InputError(f"The columns of `{name}` differ in length. Give each the same rows.")
            rows = [list(value), *zip(*value.values(), strict=True)]
            return self._attach(name, "".join("\t".join(map(str, row)) + "\n" for row in rows).encode())
        if isinstance(value, list | tuple | range | np.ndarray):
            if declared.get("kind") == "file":
                return self._attach(name, "\n".join(map(str, value)).encode())
            return ",".join(map(str, value))
        return os.fspath(value) if isinstance(value, os.PathLike) else str(value)

    def _attach(self, name: str, content: bytes) -> str:
        if self.file(name).size == 0:
            self.file(name).append(content)
        return self.file(name).path


def _option(name: str) -> str:
    return _OPTIONS.get(name, name.replace("_", "-"))


def _thread_limit() -> dict[str, str]:
    """Return the share of the processors that joblib has given this process, if it is one of its workers."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return {"threads": limit} if multiprocessing.parent_process() and limit.isdigit() and int(limit) > 0 else {}


def _nifti_bytes(image: Any) -> bytes:
    import nibabel

    values = np.asarray(image.dataobj, dtype=np.float64)
    content: bytes = nibabel.Nifti2Image(values, image.affine).to_bytes()
    return content
