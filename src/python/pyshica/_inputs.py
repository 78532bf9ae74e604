"""Takes a study apart into views and runs, and offers it to scikit-learn's splitters as a sequence of samples."""

import copy
import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyshica._call import Call
from pyshica._errors import InputError
from pyshica._images import as_option
from pyshica._runs import Order, RunWriter, are_averages, is_recording, spans, with_paired_hemispheres
from pyshica._worker import Message


class ByTime:
    """A study as a sequence of samples, so that scikit-learn's splitters cut it in time and not between subjects.

    ``cross_val_score(SharedICA(5), ByTime(views), cv=KFold(5))``. Indexing copies nothing, and every sample keeps its
    run, time and confounds. Results for such data have a row for each sample.

    Args:
        X: whatever ``SharedICA.fit`` takes
        **options: those for reading that change the number of samples, such as ``layout``, ``align`` and ``window``
    """

    def __init__(self, X: Any, **options: object) -> None:
        self.views = X if isinstance(X, Mapping | np.ndarray | str | os.PathLike) else list(X)
        self.options = options
        with Call({name: as_option(value) for name, value in options.items()}) as call:
            add_views(call, self.views, layout_of(options))
            self.whole_samples: int = call.run("count")["samples"]
        self.indices: NDArray[np.intp] = np.arange(self.whole_samples)

    @property
    def shape(self) -> tuple[int]:
        """The number of samples, as scikit-learn asks for it."""
        return (len(self),)

    def __len__(self) -> int:
        return len(self.indices)

    def __getitem__(self, samples: Any) -> "ByTime":
        part = copy.copy(self)
        part.indices = np.atleast_1d(self.indices[samples])
        return part

    def __repr__(self) -> str:
        return f"<ByTime: {len(self)} of {self.whole_samples} samples>"

    def as_request(self) -> Message:
        """Return the samples in the order of time, which is how the engine takes them."""
        rising = np.unique(self.indices)
        if not 0 < len(rising) == len(self):
            raise InputError("X holds a sample twice, or none. Index ByTime with each sample at most once.")
        return {"spans": [end for span in spans(rising) for end in span], "whole_samples": self.whole_samples}

    def own_order(self) -> NDArray[np.intp] | None:
        """Return where each index is among the samples in the order of time, or None if they are in that order."""
        return np.argsort(np.argsort(self.indices)) if (np.diff(self.indices) < 0).any() else None


def layout_of(options: Mapping[str, object]) -> str | None:
    """Return the layout among some options, as the engine reads it."""
    layout = options.get("layout")
    return None if layout is None else str(layout).strip().lower()


def add_views(call: Call, X: Any, layout: str | None, order: Order = None) -> list[str]:
    """Put a study in a request, and return the names of its images that have no file.

    Files alone go as they are, so that their names group them into subjects and runs.
    """
    if isinstance(X, ByTime):
        call.request.update(X.as_request())
        X = X.views
    if isinstance(X, str | os.PathLike):
        X = [X]
    _require_several(X)
    keys, views = (list(X), list(X.values())) if isinstance(X, Mapping) else (None, list(X))
    if keys is None and all(isinstance(view, str | os.PathLike) for view in views):
        call.request["paths"] = [os.fspath(view) for view in views]
        return []

    writer = RunWriter(call.file("data"), layout)
    listed: list[Message] = []
    for i, view in enumerate(views):
        if keys is None and isinstance(view, str | os.PathLike):
            if not listed or "paths" not in listed[-1]:
                listed.append({"paths": []})
            listed[-1]["paths"].append(os.fspath(view))
        else:
            where = f"X[{i if keys is None else keys[i]!r}]"
            runs = _write_runs(writer, view, where, order)
            listed.append({"name": where if keys is None else str(keys[i]), "runs": runs})
    call.request["views"] = listed
    call.infos = writer.infos
    if "spans" not in call.request and all(map(_is_bare, views)):
        call.request["bare"] = True
    return writer.fileless


def add_view(call: Call, view: Any, name: str, layout: str | None, order: Order = None) -> None:
    """Put a single view in a request. A file alone keeps its own name."""
    if isinstance(view, str | os.PathLike) and name.endswith("]"):
        call.request["paths"] = [os.fspath(view)]
    else:
        writer = RunWriter(call.file("data"), layout)
        call.request["views"] = [{"name": name, "runs": _write_runs(writer, view, "view", order)}]
        call.infos = writer.infos


def _write_runs(writer: RunWriter, view: Any, where: str, order: Order) -> list[Message]:
    """Write a view that is one run or a list of them."""
    first = view[0] if isinstance(view, list | tuple) and view else None
    known = len(writer.infos)
    if are_averages(view) or not (is_recording(first) or getattr(first, "ndim", 0) >= 2):
        runs = [writer.write(view, where, order)]
    else:
        runs = [writer.write(run, f"{where}[{r}]", order) for r, run in enumerate(with_paired_hemispheres(view))]
    del writer.infos[known + 1 :]  # A view's maps are placed by its first run.
    return runs


def split_columns(X: Any, sizes: Sequence[int]) -> list[Any]:
    """Return the views that lie side by side in one matrix of samples x channels."""
    table = X if hasattr(X, "iloc") else np.asanyarray(X)
    if table.ndim != 2 or table.shape[1] != sum(sizes):
        raise InputError(
            f"X has the shape {table.shape}, but `view_sizes` adds up to {sum(sizes)} columns. Give one matrix with a"
            " row for each sample, and the views side by side."
        )
    ends = np.cumsum(sizes)
    return [getattr(table, "iloc", table)[:, end - size : end] for size, end in zip(sizes, ends, strict=True)]


def _is_bare(view: object) -> bool:
    return type(view) is np.ndarray and view.dtype in (np.float64, np.float32)


def _require_several(X: Any) -> None:
    if is_recording(X) or not hasattr(X, "__iter__") or (isinstance(X, np.ndarray) and X.ndim == 2):
        raise InputError(
            f"X is one {type(X).__name__}, where a study is needed. Give a list with a recording for each"
            " subject or, if their channels lie side by side in one matrix, set `view_sizes`."
        )
    if hasattr(X, "__len__") and len(X) == 0:
        raise InputError("X is empty. Give a recording for each subject.")
