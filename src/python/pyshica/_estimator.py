"""The scikit-learn estimator."""

import functools
import io
import json
import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyshica._call import Call, require_option
from pyshica._errors import InputError, ShicaError, parameter, warn
from pyshica._inputs import ByTime, add_view, add_views, layout_of, split_columns
from pyshica._results import Report, Results
from pyshica._runs import SAMPLES_FIRST
from pyshica._sklearn import NotFittedError, Transformer
from pyshica._worker import Message

Array = NDArray[np.float64]

_OPTIONS = ("n_components", "method", "standardize", "shrinkage", "restarts", "max_iter", "tol", "random_state")
_OPTIONS_OF_ANY_CALL = ("n_jobs", "layout")
_PARAMETERS = (*_OPTIONS, *_OPTIONS_OF_ANY_CALL, "view_sizes", "options", "verbose")
_CACHED = ("unmixing_", "mixing_", "mean_", "noise_variance_")


class SharedICA(Transformer):
    """Shared ICA of m views that are aligned in time.

    ``X`` is a list of views, or a dict of them by name. A view is one run or a list of runs, and a run is an array of
    channels x samples, a path, a data frame, one of MNE's Raw, Epochs and Evoked, or a nibabel image.

    Args:
        n_components: p, or "auto"; None takes the smallest rank among the views, at most 20
        layout: with "samples-by-channels", the arrays that go in and come out have a row for each sample
        view_sizes: makes ``X`` one matrix of samples x channels, in which the views take this many columns each
        options: other options by name, as in ``more``
        verbose: whether to show progress and notes
        **more: any other option of the engine, such as ``mask=image, high_pass=0.01``; ``pyshica.options()`` lists
            them. For these and for the other parameters, None takes the engine's default.

    Attributes:
        sources_: p x n, the posterior mean E[s|x] of the training data
        unmixing_: for each view, p x channels
        mixing_: for each view, channels x p
        mean_: for each view, one mean a channel
        noise_variance_: m x p
        findings_: what to know of the fit, each with its code, severity, text, views and components
        component_quality_: for each component, its verdict, p_value and held_out_correlation
        summary_: the content of fit.json
    """

    # What a pickle of release 1.0.0 lacks.
    view_sizes: Sequence[int] | None = None
    _more: Mapping[str, object] = {}
    _by_time = False
    _sources: Array | None = None

    def __init__(
        self,
        n_components: int | str | None = None,
        *,
        method: str = "ml",
        standardize: str | None = None,
        shrinkage: float | str | None = None,
        restarts: int | None = None,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        n_jobs: int | None = None,
        layout: str | None = None,
        view_sizes: Sequence[int] | None = None,
        options: Mapping[str, object] | None = None,
        verbose: bool = False,
        **more: object,
    ) -> None:
        self.n_components = n_components
        self.method = method
        self.standardize = standardize
        self.shrinkage = shrinkage
        self.restarts = restarts
        self.max_iter = max_iter
        self.tol = tol
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.layout = layout
        self.view_sizes = view_sizes
        self.options = options
        self.verbose = verbose
        self._more = more

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the parameters by name."""
        return {**{name: getattr(self, name) for name in _PARAMETERS}, **self._more}

    def set_params(self, **params: Any) -> "SharedICA":
        """Change parameters or any of the engine's options, and return the estimator."""
        for name, value in params.items():
            if name in _PARAMETERS:
                setattr(self, name, value)
            else:
                require_option(name, _PARAMETERS)
                self._more = {**self._more, name: value}
        return self

    def fit(self, X: Any, y: object = None) -> "SharedICA":
        """Fit the model to m views, and return the estimator."""
        with self._call(X, fitted=False) as call:
            summary = call.run("fit", ["model", "sources"])
            if self._options().get("strict") and not summary["converged"]:
                raise ShicaError("The fit did not converge, which `strict` does not allow. Raise `max_iter`.")
            self._by_time = isinstance(X, ByTime)
            self._keep(call.file("model").content(), summary)
            self._sources = call.file("sources").array()
        self.sources_: Array = self._oriented(self._sources, X)
        _warn_of(self.findings_)
        return self

    def fit_transform(self, X: Any, y: object = None) -> Array:
        """Fit the model, and return the shared sources, p x n."""
        return self.fit(X).sources_

    def transform(self, X: Any, views: Sequence[int] | None = None) -> Array:
        """Return the shared sources of new data, p x n, from all views or from those that ``views`` names."""
        return self._apply("transform", X, views, ["sources"])[0]

    def posterior(self, X: Any, views: Sequence[int] | None = None) -> tuple[Array, Array]:
        """Return what ``transform`` does, and its variance Var[s|x], both p x n."""
        mean, variance = self._apply("transform", X, views, ["sources", "variance"])
        return mean, variance

    def predict(self, X: Any, target: int, views: Sequence[int] | None = None) -> Array:
        """Return view ``target``, channels x n, as predicted from the others or from those that ``views`` names."""
        return self._apply("predict", X, views, ["prediction"], target=_index(target, "target"))[0]

    def inverse_transform(self, X: ArrayLike, view: int | None = None) -> Any:
        """Return what sources, p x n, put on the channels of one view, or of each: ``mean + mixing @ sources``.

        All views come as a list, or side by side if ``view_sizes`` is set.
        """
        sources = np.asarray(X, dtype=np.float64).T if self._samples_first else np.asarray(X, dtype=np.float64)
        if sources.ndim != 2 or len(sources) != self.n_components_:
            raise InputError(
                f"X has the shape {np.shape(X)}. Give sources as transform returns them, with"
                f" {self.n_components_} {'columns' if self._samples_first else 'rows'}."
            )
        chosen = range(len(self.mixing_)) if view is None else [self._view(view)]
        views = [self._oriented(self.mean_[i][:, None] + self.mixing_[i] @ sources, None) for i in chosen]
        return views[0] if view is not None else views if self.view_sizes is None else np.hstack(views)

    def score(self, X: Any, y: object = None) -> float:
        """Return the mean R² of a view's channels when it is predicted from the other views. Higher is better."""
        with self._call(X) as call:
            result = call.run("score")
        _warn_of(result["findings"])
        return float(np.nanmean(np.array(result["r2"], dtype=np.float64)))

    def add_view(self, view: Any, name: str | None = None) -> "SharedICA":
        """Add a subject who saw the training stimulus as the last view, and return the estimator.

        The other views and the sources stay as they are.
        """
        with Call(self._options(), verbose=self.verbose) as call:
            call.file("model").append(self._model)
            if self._sources is None:
                raise InputError("The model was loaded without its sources. Put the fit's sources.npy beside it.")
            call.file("sources").append_npy(self._sources)
            add_view(call, view, name or f"X[{len(self.mixing_)}]", self._layout(None))
            summary, known = call.run("add_view", ["larger"]), self.findings_
            self._keep(call.file("larger").content(), {**summary, "seconds": self.summary_["seconds"]})
        if self.view_sizes is not None:
            self.view_sizes = [*self.view_sizes, len(self.mean_[-1])]
        _warn_of(finding for finding in self.findings_ if finding not in known)
        return self

    def report(self, X: Any) -> Report:
        """Return the fit's report. It takes the training data, which it fits again to test the components."""
        settings = {parameter(name): text for name, text in self._fitted("summary_")["settings"].items()}
        with self._call(X, fitted=False, whole=True, **{**settings, "check_components": None}) as call:
            folder, _ = call.command("fit", {"no_checkpoint": True})
            with np.load(folder / "model.npz") as again:
                if not _same(again["noise_variance"], self.noise_variance_):
                    raise InputError(
                        "X gives another model than this one. Give the data that it was fitted to or, after"
                        " add_view, fit all the views anew."
                    )
            return Report((folder / "report.html").read_text(encoding="utf-8"))

    def evaluate(self, X: Any, **arguments: object) -> Results:
        """Score these settings on held-out time, as ``shica evaluate`` does, and return its evaluation.json.

        ``method`` and ``n_components`` may be lists to compare. ``folds``, ``segment`` and ``splits`` are the
        command's. The estimator need not be fitted, and is not changed.
        """
        with self._call(X, fitted=False, whole=True) as call:
            folder, warnings = call.command("evaluate", arguments)
            return Results.read(folder / "evaluation.json", "report.html", warnings)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model as a model.npz, which ``load``, the command and the Java API read."""
        Path(path).write_bytes(self._model)

    @classmethod
    def load(cls, path: str | os.PathLike[str], **params: Any) -> "SharedICA":
        """Return the estimator of a model.npz, or of the folder of a fit. ``params`` are set besides the fit's own."""
        with Call({}) as call:
            summary = call.run("load", path=os.fspath(path))
            changed = summary.pop("changed")
        file = Path(path, "model.npz") if Path(path).is_dir() else Path(path)
        estimator = cls(**{parameter(name): _value(text) for name, text in changed.items()}).set_params(**params)
        estimator._keep(file.read_bytes(), summary)
        estimator._sources = _saved_sources(file, (summary["components"], summary["samples"]))
        if estimator._sources is not None:
            estimator.sources_ = estimator._oriented(estimator._sources, None)
        return estimator

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """Return a name for each component."""
        return np.array([f"component_{a}" for a in range(self.n_components_)], dtype=object)

    @functools.cached_property
    def unmixing_(self) -> list[Array]:
        return self._of_each_view("unmixing")

    @functools.cached_property
    def mixing_(self) -> list[Array]:
        return self._of_each_view("mixing")

    @functools.cached_property
    def mean_(self) -> list[Array]:
        return self._of_each_view("mean")

    @functools.cached_property
    def noise_variance_(self) -> Array:
        with np.load(io.BytesIO(self._model)) as model:
            variances: Array = model["noise_variance"]
        return variances

    @property
    def n_components_(self) -> int:
        return int(self._fitted("summary_")["components"])

    @property
    def n_features_in_(self) -> int:
        return sum(map(len, self.mean_))

    def __sklearn_is_fitted__(self) -> bool:
        return "_model" in vars(self)

    @property
    def _model(self) -> bytes:
        """The model file. The worker keeps nothing, so this is all that a pickle or another process needs."""
        model: bytes = self._fitted("_model")
        return model

    @property
    def _samples_first(self) -> bool:
        return self._by_time or self._layout(None) == SAMPLES_FIRST

    def _fitted(self, name: str) -> Any:
        if name not in vars(self):
            raise NotFittedError("The estimator has no model yet. Call fit first.")
        return vars(self)[name]

    def _keep(self, model: bytes, summary: Message) -> None:
        vars(self)["_model"] = model
        for name in _CACHED:
            vars(self).pop(name, None)
        self.findings_: list[Message] = summary["findings"]
        self.component_quality_: list[Message] = summary["component_quality"]
        self.summary_: Message = {**summary, "warnings": [finding["text"] for finding in self.findings_]}

    def _options(self) -> dict[str, object]:
        given = {name: getattr(self, name) for name in (*_OPTIONS, *_OPTIONS_OF_ANY_CALL)}
        others = {**(self.options or {}), **self._more}
        return given | {parameter(name.replace("_", "-")): value for name, value in others.items()}

    def _layout(self, X: object) -> str | None:
        if isinstance(X, ByTime):
            return layout_of(X.options) or layout_of(self._options())
        return SAMPLES_FIRST if self.view_sizes is not None else layout_of(self._options())

    def _call(self, X: Any, *, fitted: bool = True, whole: bool = False, **changed: object) -> Call:
        """Return a call that holds the options and the data and, unless told otherwise, the model."""
        options = self._options() | changed
        if isinstance(X, ByTime):
            if whole and len(X) < X.whole_samples:
                raise InputError("X is a part of a ByTime. Give whole recordings, and cut them with `window`.")
            options = {**X.options, **{name: value for name, value in options.items() if value is not None}}
        call = Call(options, verbose=self.verbose)
        try:
            if fitted:
                call.file("model").append(self._model)
            side_by_side = self.view_sizes is not None and not isinstance(X, ByTime)
            add_views(call, split_columns(X, self.view_sizes or ()) if side_by_side else X, self._layout(X))
        except BaseException:
            call.close()
            raise
        return call

    def _apply(
        self, operation: str, X: Any, views: Sequence[int] | None, results: list[str], **fields: object
    ) -> list[Array]:
        chosen = None if views is None else [_index(view, "views") for view in views]
        if chosen == []:
            raise InputError("`views` is empty. Name at least one view, or give None for all.")
        with self._call(X) as call:
            _warn_of(call.run(operation, results, **fields, **{"from": chosen})["findings"])
            return [self._oriented(call.file(name).array(), X) for name in results]

    def _oriented(self, series: Array, X: object) -> Array:
        if isinstance(X, ByTime):
            return X.in_own_order(series).T
        return series.T if self._samples_first else series

    def _of_each_view(self, key: str) -> list[Array]:
        with np.load(io.BytesIO(self._model)) as model:
            return [model[f"{key}_{i}"] for i in range(self.summary_["views"])]

    def _view(self, view: int) -> int:
        if not 0 <= _index(view, "view") < len(self.mixing_):
            raise InputError(f"There is no view {view}. The model's views count from 0 to {len(self.mixing_) - 1}.")
        return view


def _warn_of(findings: Iterable[Message]) -> None:
    for finding in findings:
        if finding["severity"] == "warning":
            warn(finding["text"])


def _index(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"`{name}` cannot be {value!r}. Give a view's number, counted from 0.") from None


def _same(one: Array, other: Array) -> bool:
    return one.shape == other.shape and np.allclose(one, other, rtol=1e-3, atol=1e-6)


def _value(text: str) -> Any:
    """Return an option's text as a number or a truth value, if it is one."""
    try:
        return json.loads(text)
    except ValueError:
        return text


def _saved_sources(model: Path, shape: tuple[int, int]) -> Array | None:
    """Return the training sources, which are in a model file unless they are large, and else beside it."""
    beside = model.with_name("sources.npy")
    with np.load(model) as saved:
        sources = saved["sources"] if "sources" in saved else np.load(beside) if beside.exists() else None
    return sources if sources is not None and sources.shape == shape else None
