"""The scikit-learn estimator."""

import contextlib
import functools
import importlib.util
import io
import json
import operator
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyshica._call import Call, options, require_option
from pyshica._errors import InputError, ShicaError, parameter, warn
from pyshica._images import as_option
from pyshica._inputs import ByTime, add_view, add_views, layout_of, split_columns
from pyshica._maps import evoked, group_evoked, load_image, load_maps, subject_evoked, voxel_orders
from pyshica._mne import Operator, as_sources, project, require_instance
from pyshica._regions import RegionFits, fit_regions
from pyshica._results import Report, Results
from pyshica._runs import SAMPLES_FIRST
from pyshica._sklearn import NotFittedError, Transformer
from pyshica._worker import Message

Array = NDArray[np.float64]

_OPTIONS = ("n_components", "method", "standardize", "shrinkage", "restarts", "max_iter", "tol", "random_state")
_OPTIONS_OF_ANY_CALL = ("n_jobs", "layout")
_PARAMETERS = (*_OPTIONS, *_OPTIONS_OF_ANY_CALL, "view_sizes", "verbose")
_STIMULUS = ("align", "window", "resample", "epochs", "condition")
_CACHED = ("unmixing_", "mixing_", "mean_", "noise_variance_", "sources_", "_orders")


class SharedICA(Transformer):
    """Shared ICA of m views that are aligned in time.

    ``X`` is a list of views, or a dict of them by name. A view is one run or a list of runs, and a run is an array of
    channels x samples, a path, a data frame, one of MNE's Raw, Epochs and Evoked, a nibabel image, or
    nilearn's SurfaceImage.

    Args:
        n_components: p, or "auto"; None takes the smallest rank among the views, at most 20
        method: "auto" counts the shared components and separates those. With an option that only ShICA takes, such
            as ``restarts``, it is "ml". The other methods test their components only with ``check_components=True``.
        layout: with "samples-by-channels", the arrays that go in and come out have a row for each sample
        view_sizes: makes ``X`` one matrix of samples x channels, in which the views take this many columns each
        verbose: whether to show progress and notes
        **more: any other option of the engine, such as ``mask=image, high_pass=0.01``; ``pyshica.options()`` lists
            them. For these and for the other parameters, None takes the engine's default.

    Attributes:
        sources_: p x n, the posterior mean E[s|x] of the training data
        times_: each sample's time in seconds within its run or epoch, or None if the rate is not known
        unmixing_: for each view, p x channels
        mixing_: for each view, channels x p
        mean_: for each view, one mean a channel
        noise_variance_: m x p
        delays_: with ``delays=0.08``, by how much each view is late, in seconds, or in samples if the rate is not known
        component_delays_: m x p, the same for each component, the view's own delay included
        findings_: what to know of the fit, each with its code, severity, text, views and components
        shared_components_: how many components passed a test of being shared; they come first
        component_quality_: for each component, its verdict, tested_on, p_value, held_out_correlation and blends_with
        summary_: the content of fit.json

    In every array that goes in or comes out, voxels are in nilearn's order.
    """

    def __init__(
        self,
        n_components: int | str | None = None,
        *,
        method: str = "auto",
        standardize: str | None = None,
        shrinkage: float | str | None = None,
        restarts: int | None = None,
        max_iter: int | None = None,
        tol: float | None = None,
        random_state: int | np.random.RandomState | None = None,
        n_jobs: int | None = None,
        layout: str | None = None,
        view_sizes: Sequence[int] | None = None,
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
            _require_convergence(summary, self._options())
            self._start(X, None if call.file("sources").is_empty() else call.file("sources").array())
            self._keep(call.file("model").content(), summary, call.infos)
        # The default asks for more components than are shared, so spare ones are no cause for a warning.
        spares = summary["method"] == "auto" and self.shared_components_ > 0
        _warn_of(finding for finding in self.findings_ if not (spares and finding["code"] == "chance-agreement"))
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

    def transform_each(self, X: Any, views: Sequence[int] | None = None, **reading: object) -> list[Array]:
        """Return each subject's own components, p x that recording's length, in the order of ``X`` or of ``views``.

        The recordings may be of anything, and of any of the subjects. Each is cleaned as the fit's were, centred on its
        own mean unless it is an evoked response, and projected on a scale that is comparable between subjects. Missing
        samples are NaN. The fit's ``align``, ``window``, ``resample``, ``epochs`` and ``condition`` do not apply; give
        those that you want, or any other option for reading, as keywords.
        """
        chosen = _chosen(views)
        own_time = {} if isinstance(X, ByTime) else dict.fromkeys(_STIMULUS)
        with self._call(X, changed=own_time | reading) as call:
            result = call.run("transform_each", ["sources"], **{"from": chosen})
            parts = np.hsplit(call.file("sources").array(), np.cumsum(result["lengths"])[:-1])
        _warn_of(result["findings"])
        return [self._oriented(np.ascontiguousarray(part), X) for part in parts]

    def get_sources(self, inst: Any, subject: int | str) -> Any:
        """Return a subject's components as a new Raw, Epochs or Evoked, with the times and events of ``inst``.

        They are on the scale of ``transform_each``, and no delay moves them. Those of a Raw are centred, and get the
        model's ``high_pass`` and ``low_pass``. ``subject`` is a number from 0, or a name.
        """
        own, described = self._operator(inst, subject, None)
        return as_sources(inst, own, described["high_pass"], described["low_pass"])

    def apply(self, inst: Any, subject: int | str, components: int | Iterable[int] | None = None) -> Any:
        """Keep only what some components, by default all, hold of a Raw, Epochs or Evoked, and return it.

        Like MNE's ``ICA.apply`` it changes ``inst`` in place. A response with these components' maps keeps its size and
        its time, and channels that the model does not use stay as they are. ``components`` are numbers, or a mask.
        """
        if components is None:
            return project(inst, self._operator(inst, subject, None)[0])
        listed = list(components) if isinstance(components, Iterable) else [components]
        if listed and all(isinstance(one, bool | np.bool_) for one in listed):
            if len(listed) != self.n_components_:
                raise InputError(
                    f"`components` is a mask of length {len(listed)}. Give a truth value for each of the"
                    f" {self.n_components_} components, or their numbers."
                )
            listed = np.flatnonzero(listed).tolist()
        kept = [_index(component, "components", "component") for component in listed]
        if not kept:
            raise InputError("`components` is empty. Name at least one component, or give None for all.")
        return project(inst, self._operator(inst, subject, kept)[0])

    def predict(self, X: Any, target: int, views: Sequence[int] | None = None) -> Array:
        """Return view ``target``, channels x n, as predicted from the others or from those that ``views`` names."""
        prediction = self._apply("predict", X, views, ["prediction"], target=_index(target, "target"))[0]
        axis = int(self._samples_first or isinstance(X, ByTime))
        return prediction.take(self._orders[target], axis) if target in self._orders else prediction

    def inverse_transform(self, X: ArrayLike, view: int | None = None) -> Any:
        """Return what sources, p x n, put on the channels of one view, or of each: ``mean + mixing @ sources``.

        The shared sources are shrunk toward 0, so this is smaller than a subject's response; ``apply`` keeps its size.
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
        with self._new_call(self._options()) as call:
            call.file("model").append(self._model)
            call.file("sources").append_npy(self._training_sources())
            add_view(call, view, name or f"X[{len(self.mixing_)}]", self._layout(None), self._array_order())
            summary, known = call.run("add_view", ["larger"]), self.findings_
            self._keep(call.file("larger").content(), {**summary, "seconds": self.summary_["seconds"]}, call.infos)
        if self.view_sizes is not None:
            self.view_sizes = [*self.view_sizes, len(self.mean_[-1])]
        _warn_of(finding for finding in self.findings_ if finding not in known)
        return self

    def report(self, X: Any) -> Report:
        """Return the fit's report. It takes the training data, for the sources' variance and the sensors' places."""
        with self._call(X) as call:
            seconds = self.summary_["seconds"]
            call.run("report", ["page", "sources"], seconds=seconds if seconds["total"] else {})
            # Sources have unit variance. A model that was saved without them cannot tell.
            with contextlib.suppress(NotFittedError):
                if not np.allclose(call.file("sources").array(), self._training_sources(), atol=1e-3):
                    raise InputError("X gives other sources than the fit did. Give the data that it was fitted to.")
            return Report(call.file("page").content().decode())

    def evaluate(self, X: Any, **arguments: object) -> Results:
        """Score these settings on held-out time, as ``shica evaluate`` does, and return its evaluation.json.

        ``method`` and ``n_components`` may be lists to compare. ``folds``, ``segment`` and ``splits`` are the
        command's. The estimator need not be fitted, and is not changed.
        """
        with self._call(X, fitted=False, whole=True) as call:
            folder = call.folder()
            result = call.run("evaluate", arguments=call.texts(arguments))
            _require_convergence(result, self._options() | arguments)
            return Results.read(folder / "evaluation.json", "report.html", result["findings"])

    def stats(self, X: Any, **arguments: object) -> Results:
        """Test the components against the stimulus, between conditions and between subjects, as ``shica stats`` does.

        The arguments are the command's:

        - ``regressors``, ``events`` and ``participants`` are each a data frame, a dict of columns or a path. Regressors
          may also be an array with a row for each sample. ``hrf`` and ``lags`` shape the response to them.
        - ``by`` names the participants' columns to test, and ``adjust`` those to allow for.
        - ``contrast`` names two conditions, as ``"deviant,standard"``, and ``between`` the first and the last second.
        - ``agreement_window`` is the length in seconds of the windows in which subjects are correlated.

        The result holds the tables of stats.json. Its ``time_courses`` are each subject's held-out components, and its
        ``images`` are the t maps of volumes and surfaces.
        """
        regressors: Any = arguments.get("regressors")
        if isinstance(regressors, np.ndarray | list | tuple) or getattr(regressors, "ndim", 0) == 1:
            columns = np.asarray(regressors).reshape(len(regressors), -1).T
            arguments["regressors"] = {f"regressor_{k}": column for k, column in enumerate(columns)}
        with self._call(X, whole=True) as call:
            folder = call.folder()
            findings = call.run("stats", arguments=call.texts(arguments))["findings"]
            results = Results.read(folder / "stats.json", "stats.html", findings)
            files = sorted(folder.glob("t-maps/*.[ng]ii*")) if importlib.util.find_spec("nibabel") else []
            results.images = {file.name.partition(".")[0]: load_image(str(file)) for file in files}
            return results

    def fit_regions(self, X: Any, regions: Any = None, *, radius: float | None = None) -> RegionFits:
        """Fit these settings to each of many regions, one fit on each thread, and return how well the views agree.

        The data are read once, a region that fails is passed over, and the estimator is not changed.

        Args:
            X: views that have the same channels
            regions: an atlas, as an image or a path; or each region's channels, as a list, a dict by name, or the rows
                of a sparse matrix. Channels count from 0, without any that are left out, as bad ones and EOG are
            radius: in millimetres, for a searchlight round each voxel in place of ``regions``
        """
        checked = self._options().get("check_components") is not False
        with self._call(X, fitted=False, changed={"check_components": checked}) as call:
            return fit_regions(call, regions, radius)

    def maps_as_image(self, view: int | None = None) -> Any:
        """Return a view's maps, or else the group's mean, as a nibabel image with a volume for each component.

        After a fit to SurfaceImages it is one too. Otherwise two hemispheres come as two images, left and right.
        """
        with Call({}) as call:
            maps = self._maps(call, view)
            if "image" not in maps:
                raise InputError("The model was not fitted to images. Its maps are in mixing_.")
            return load_maps(maps["image"], self._infos_for(view))

    def maps_as_evoked(self, view: int | None = None, info: Any = None) -> Any:
        """Return a view's maps, or else the group's mean, as MNE's Evoked, with component a at the time of a seconds.

        A view's maps have what MNE's inverse needs of its first run: the projectors, the head's position and so on.
        A saved model holds none of that, so after ``load``, or a fit to plain arrays, give as ``info`` the subject's
        recording, its Info, or the path of its FIF file.
        """
        with Call({}) as call:
            maps = self._maps(call, view)
            if "image" in maps:
                raise InputError("The model was fitted to images. Call maps_as_image.")
            weights = call.file("weights").array()
        title = "group" if view is None else self.summary_["view_names"][view]
        if info is not None:
            return evoked(weights, maps, info, title)
        if view is None:
            return group_evoked(weights, maps, self._infos, self._sensors)
        own = self._infos_for(view)[0] if self._has_own_infos else None
        return subject_evoked(weights, maps, own, self._infos, self._sensors, title)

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
        own = {parameter(name): _value(name, text) for name, text in changed.items()}
        estimator = cls(**own).set_params(**params)
        estimator._start(None, _sources_beside(file, (summary["components"], summary["samples"])))
        estimator._keep(file.read_bytes(), summary)
        return estimator

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """Return a name for each component."""
        return np.array([f"component_{a}" for a in range(self.n_components_)], dtype=object)

    @functools.cached_property
    def sources_(self) -> Array:
        sources = self._training_sources()
        return self._oriented(sources if self._sample_order is None else sources[:, self._sample_order], None)

    @property
    def times_(self) -> Array | None:
        rate = self._fitted("summary_").get("sampling_rate")
        if rate is None:
            return None
        times = np.concatenate([start + np.arange(samples) / rate for samples, start in self._segments])
        return times if self._sample_order is None else times[self._sample_order]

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
    def delays_(self) -> Array:
        return np.array(self._fitted("summary_")["delays"], dtype=np.float64)

    @property
    def component_delays_(self) -> Array:
        return np.array(self._fitted("summary_")["component_delays"], dtype=np.float64)

    @property
    def n_components_(self) -> int:
        return int(self._fitted("summary_")["components"])

    @property
    def shared_components_(self) -> int:
        return int(self._fitted("summary_")["shared_components"])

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
        return self._fitted("_by_time") or self._layout(None) == SAMPLES_FIRST

    @property
    def _has_own_infos(self) -> bool:
        return len(self._infos) == int(self.summary_["input_indices"][-1]) + 1

    @functools.cached_property
    def _orders(self) -> dict[int, NDArray[np.intp]]:
        return voxel_orders(self._model)

    def _array_order(self) -> Callable[[], NDArray[np.intp]] | None:
        """Return what gives the model's order of an array's voxels. It is asked only if an array comes."""

        def order() -> NDArray[np.intp]:
            first, *others = self._orders.values()
            if len(others) + 1 < self.summary_["views"] or any(other is not first for other in others):
                raise InputError("The model's views differ in their voxels, so arrays cannot be placed. Give images.")
            return np.argsort(first)

        return order if self._orders else None

    def _infos_for(self, view: int | None) -> list[Any]:
        """Return what may place a view's maps, with its own first."""
        own = [self._infos[self.summary_["input_indices"][view]]] if view is not None and self._has_own_infos else []
        return [*own, *self._infos]

    def _gives_rows(self, X: object, method: str) -> bool:
        by_time = isinstance(X, ByTime) or (method == "transform" and vars(self).get("_by_time", False))
        return by_time or self._layout(None) == SAMPLES_FIRST

    def _training_sources(self) -> Array:
        large: Array | None = self._fitted("_large_sources")
        if large is not None:
            return large
        with np.load(io.BytesIO(self._model)) as model:
            if "sources" not in model:
                raise NotFittedError("The model was loaded without its sources. Put the fit's sources.npy beside it.")
            sources: Array = model["sources"]
        return sources

    def _maps(self, call: Call, view: int | None) -> Message:
        call.file("model").append(self._model)
        call.folder()
        return call.run("maps", ["weights"], view=None if view is None else self._view(view))

    def _fitted(self, name: str) -> Any:
        if name not in vars(self):
            raise NotFittedError("The estimator has no model yet. Call fit first.")
        return vars(self)[name]

    def _start(self, X: object, large_sources: Array | None) -> None:
        """Forget any earlier model's input. ``large_sources`` are those that the model file does not hold."""
        self._by_time = isinstance(X, ByTime)
        self._sample_order = X.own_order() if isinstance(X, ByTime) else None
        self._large_sources = large_sources
        self._sensors: Mapping[str, Message] = {}
        self._infos: Sequence[Any] = ()

    def _keep(self, model: bytes, summary: Message, infos: Sequence[Any] = ()) -> None:
        self._segments: Sequence[tuple[int, float]] = summary.pop("segments")
        self._sensors = {**summary.pop("sensors", {}), **self._sensors}
        self._infos = [*self._infos, *(info.copy() for info in infos)]
        vars(self)["_model"] = model
        for name in _CACHED:
            vars(self).pop(name, None)
        self.findings_: list[Message] = summary["findings"]
        self.component_quality_: list[Message] = summary["component_quality"]
        self.summary_: Message = summary

    def _options(self) -> dict[str, object]:
        given = {name: getattr(self, name) for name in (*_OPTIONS, *_OPTIONS_OF_ANY_CALL)}
        return given | {parameter(name.replace("_", "-")): value for name, value in self._more.items()}

    def _layout(self, X: object) -> str | None:
        if isinstance(X, ByTime):
            return layout_of(X.options) or layout_of(self._options())
        return SAMPLES_FIRST if self.view_sizes is not None else layout_of(self._options())

    def _new_call(self, options: Mapping[str, object]) -> Call:
        return Call({name: as_option(value) for name, value in options.items()}, verbose=self.verbose)

    def _call(
        self, X: Any, *, fitted: bool = True, whole: bool = False, changed: Mapping[str, object] | None = None
    ) -> Call:
        """Return a call that holds the options and the data and, unless told otherwise, the model."""
        options = {**self._options(), **(changed or {})}
        if isinstance(X, ByTime):
            if whole and len(X) < X.whole_samples:
                raise InputError("X is a part of a ByTime. Give whole recordings, and cut them with `window`.")
            options = {**X.options, **{name: value for name, value in options.items() if value is not None}}
        call = self._new_call(options)
        try:
            if fitted:
                call.file("model").append(self._model)
            side_by_side = self.view_sizes is not None and not isinstance(X, ByTime)
            views = split_columns(X, self.view_sizes or ()) if side_by_side else X
            fileless = add_views(
                call, views, layout_of(changed or {}) or self._layout(X), self._array_order() if fitted else None
            )
            # A fitted model that needs confounds refuses data without them.
            if fileless and not fitted and options.get("clean") != "none" and options.get("confounds") is None:
                warn(
                    f"{fileless[0]}{f' and {len(fileless) - 1} more' if fileless[1:] else ''}: an image without a file"
                    " has no confounds, events or JSON beside it, so motion is not removed. Give the path, or name"
                    " the file with `image.set_filename(path)`. If the image needs no cleaning, give `clean='none'`."
                )
        except BaseException:
            call.close()
            raise
        return call

    def _apply(
        self, operation: str, X: Any, views: Sequence[int] | None, results: list[str], **fields: object
    ) -> list[Array]:
        chosen = _chosen(views)
        with self._call(X) as call:
            _warn_of(call.run(operation, results, **fields, **{"from": chosen})["findings"])
            return [self._oriented(call.file(name).array(), X) for name in results]

    def _operator(self, inst: Any, subject: int | str, components: list[int] | None) -> tuple[Operator, Message]:
        require_instance(inst)
        which = {"name": subject} if isinstance(subject, str) else {"view": self._view(subject, "subject")}
        with Call({"projectors": self._options().get("projectors")}) as call:
            call.file("model").append(self._model)
            found = call.run("operator", ["filters", "back"], channels=inst.ch_names, components=components, **which)
            filters, back = call.file("filters").array(), call.file("back").array()
        return Operator(filters, back, found["places"], found["names"], found["applies_projectors"]), found

    def _oriented(self, series: Array, X: object) -> Array:
        if isinstance(X, ByTime):
            return (series if (order := X.own_order()) is None else series[:, order]).T
        return series.T if self._samples_first else series

    def _of_each_view(self, key: str) -> list[Array]:
        with np.load(io.BytesIO(self._model)) as model:
            arrays = [model[f"{key}_{i}"] for i in range(self.summary_["views"])]
        axis = int(key == "unmixing")
        return [array.take(self._orders[i], axis) if i in self._orders else array for i, array in enumerate(arrays)]

    def _view(self, view: int, name: str = "view") -> int:
        count = self._fitted("summary_")["views"]
        if not 0 <= _index(view, name) < count:
            raise InputError(f"There is no view {view}. The model's views count from 0 to {count - 1}.")
        return int(view)


def _warn_of(findings: Iterable[Message]) -> None:
    for finding in findings:
        if finding["severity"] == "warning":
            warn(finding["text"])


def _require_convergence(result: Message, options: Mapping[str, object]) -> None:
    if options.get("strict") and not result["converged"]:
        raise ShicaError("A fit did not converge, which `strict` does not allow. Raise `max_iter`.")


def _chosen(views: Sequence[int] | None) -> list[int] | None:
    chosen = None if views is None else [_index(view, "views") for view in views]
    if chosen == []:
        raise InputError("`views` is empty. Name at least one view, or give None for all.")
    return chosen


def _index(value: Any, name: str, kind: str = "view") -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"`{name}` cannot be {value!r}. Give a {kind}'s number, counted from 0.") from None


def _value(option: str, text: str) -> Any:
    """Return an option's text as a number or a truth value, if it is one."""
    try:
        return json.loads(text) if options()[parameter(option)]["kind"] in ("word", "flag") else text
    except ValueError:
        return text


def _sources_beside(model: Path, shape: tuple[int, int]) -> Array | None:
    """Return the training sources if they were too large for a model file, and lie beside it."""
    beside = model.with_name("sources.npy")
    with np.load(model) as saved:
        sources = np.load(beside) if "sources" not in saved and beside.exists() else None
    return sources if sources is not None and sources.shape == shape else None
