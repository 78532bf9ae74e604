"""An estimator in the style of scikit-learn."""

import dataclasses
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyshica import _command
from pyshica._command import InputError, ShicaError

Array = NDArray[np.float64]
Views = Iterable[ArrayLike | os.PathLike[str]]


@dataclasses.dataclass(eq=False)
class SharedICA:
    """Shared ICA of m views that are aligned in time.

    A view is an array of channels x samples, or the path of a file that shica reads. With
    ``layout="samples-by-channels"`` the arrays that go in and come out are transposed.

    The parameters are the options of ``shica fit``, and None takes the command's default. ``options`` holds any other
    option by name, such as ``{"mask": "mask.nii.gz", "skip_bad_views": True}``.

    Attributes after ``fit``:
        unmixing_: for each view, p x channels
        mixing_: for each view, channels x p
        mean_: for each view, one mean a channel
        noise_variance_: m x p
        sources_: p x n, the posterior mean E[s|x] of the training data
        findings_: what to know of the fit, each with its code, severity, text, views and components
        component_quality_: for each component, its verdict, p_value and held_out_correlation
        summary_: the content of fit.json
    """

    n_components: int | str | None = None
    _: dataclasses.KW_ONLY
    method: str = "ml"
    standardize: str | None = None
    shrinkage: float | str | None = None
    restarts: int | None = None
    max_iter: int | None = None
    tol: float | None = None
    random_state: int | None = None
    n_jobs: int | None = None
    layout: str | None = None
    options: Mapping[str, object] | None = None
    verbose: bool = False

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the parameters by name."""
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def set_params(self, **params: Any) -> "SharedICA":
        """Change parameters, and return the estimator."""
        for name, value in params.items():
            if name not in self.get_params():
                raise InputError(f"There is no parameter {name}. The parameters are {', '.join(self.get_params())}.")
            setattr(self, name, value)
        return self

    def fit(self, X: Views, y: None = None) -> "SharedICA":
        """Fit the model to m views, and return the estimator."""
        with _workspace(X) as (folder, files):
            out = folder / "out"
            _command.run("fit", files, {**self._fit_options(), "out": out}, verbose=self.verbose)
            self._read_model(out / "model.npz")
            self.sources_: Array = self._read_series(out / "sources.npy")
            self.summary_: dict[str, Any] = json.loads((out / "fit.json").read_text(encoding="utf-8"))
        self.findings_: list[dict[str, Any]] = self.summary_["findings"]
        self.component_quality_: list[dict[str, Any]] = self.summary_["component_quality"]
        _command.warn(finding["text"] for finding in self.findings_ if finding["severity"] == "warning")
        return self

    def fit_transform(self, X: Views, y: None = None) -> Array:
        """Fit the model, and return the shared sources, p x n."""
        return self.fit(X).sources_

    def transform(self, X: Views, views: Sequence[int] | None = None) -> Array:
        """Return the shared sources of new data, p x n, from all views or from those that ``views`` names."""
        return self._apply("transform", X, views, {}, ["sources.npy"])[0]

    def posterior(self, X: Views, views: Sequence[int] | None = None) -> tuple[Array, Array]:
        """Return what ``transform`` does, and its variance Var[s|x], both p x n."""
        mean, variance = self._apply("transform", X, views, {}, ["sources.npy", "variance.npy"])
        return mean, variance

    def predict(self, X: Views, target: int, views: Sequence[int] | None = None) -> Array:
        """Return view ``target``, channels x n, as predicted from the others or from those that ``views`` names."""
        return self._apply("predict", X, views, {"target": target}, ["prediction.npy"])[0]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model as a model.npz, which the command and the Java API read."""
        if not hasattr(self, "_model"):
            raise ShicaError("The estimator has no model yet. Call fit first.")
        Path(path).write_bytes(self._model)

    def _fit_options(self) -> dict[str, object]:
        return {
            "method": self.method,
            "components": self.n_components,
            "standardize": self.standardize,
            "shrinkage": self.shrinkage,
            "restarts": self.restarts,
            "max_iterations": self.max_iter,
            "tolerance": self.tol,
            "seed": self.random_state,
            "no_report": True,
            "no_checkpoint": True,
            **self._options(),
        }

    def _options(self) -> dict[str, object]:
        others = {name.replace("-", "_"): value for name, value in (self.options or {}).items()}
        return {"layout": self.layout, "threads": None if self.n_jobs == -1 else self.n_jobs, **others}

    def _apply(
        self, command: str, X: Views, views: Sequence[int] | None, options: dict[str, object], results: list[str]
    ) -> list[Array]:
        given = {name: value for name, value in self._options().items() if value is not None}
        reading = {name: value for name, value in given.items() if name in _command.options_of(command)}
        chosen = None if views is None else ",".join(map(str, views))
        with _workspace(X) as (folder, files):
            model, out = folder / "model.npz", folder / "out"
            self.save(model)
            messages = _command.run(
                command, [model, *files], {**reading, **options, "views": chosen, "out": out}, verbose=self.verbose
            )
            _command.warn(_command.warnings_in(messages))
            return [self._read_series(out / name) for name in results]

    def _read_model(self, file: Path) -> None:
        self._model: bytes = file.read_bytes()
        with np.load(file) as model:
            self.noise_variance_: Array = model["noise_variance"]
            views = range(len(self.noise_variance_))
            self.unmixing_: list[Array] = [model[f"unmixing_{i}"] for i in views]
            self.mixing_: list[Array] = [model[f"mixing_{i}"] for i in views]
            self.mean_: list[Array] = [model[f"mean_{i}"] for i in views]

    def _read_series(self, file: Path) -> Array:
        series: Array = np.load(file)
        return series.T if self.layout == "samples-by-channels" else series


@contextmanager
def _workspace(views: Views) -> Iterator[tuple[Path, list[Path]]]:
    """Yield a temporary folder, and a file for each view."""
    if isinstance(views, str | os.PathLike):
        views = [views]
    with tempfile.TemporaryDirectory(prefix="pyshica-") as name:
        folder = Path(name)
        yield folder, [_as_file(view, i, folder) for i, view in enumerate(views)]


def _as_file(view: ArrayLike | os.PathLike[str], index: int, folder: Path) -> Path:
    if isinstance(view, str | os.PathLike):
        return Path(view)
    array = np.asarray(view)
    if array.ndim != 2 or array.dtype.kind not in "fiu":
        raise InputError(
            f"View {index} has the shape {array.shape} and the type {array.dtype}. Give a matrix of real numbers for"
            " each view."
        )
    # The command takes a name of this form for a position, and never matches it with a name in the model.
    file = folder / f"view {index}.npy"
    np.save(file, array)
    return file
