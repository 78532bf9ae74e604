"""Times a reduction as one would write it with NumPy or scikit-learn, in float32 and from the files.

Usage: time_numpy.py pca|randomised|srm FOLDER AXES.npy RESULT.npz

FOLDER has channels x samples files, NAME.npy or NAME_run-K.npy. AXES is shica's result, m x p x channels. RESULT gets
`seconds`, and the scores `theirs` and `ours`: for PCA the share of the exact variance, and for SRM the loss.
"""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.utils.extmath import randomized_svd

Array = NDArray[np.floating]

SRM_ITERATIONS = 100
MAX_REPEATS = 15
ENOUGH_SECONDS = 3.0


def read(folder: Path) -> Iterator[Array]:
    for _, files in groupby(sorted(folder.glob("*.npy")), lambda file: file.name.split("_run-")[0]):
        runs = [np.load(file) for file in files]
        for run in runs:
            run -= run.mean(axis=1, keepdims=True)
        yield runs[0] if len(runs) == 1 else np.hstack(runs)


def pca(views: Iterable[Array], components: int) -> list[Array]:
    axes, rows = [], []
    for view in views:
        axes.append(np.linalg.eigh(view @ view.T)[1][:, -components:].T)
        rows.append(axes[-1] @ view)  # shica's time includes the reduced rows too.
    return axes


def randomised(views: Iterable[Array], components: int) -> list[Array]:
    return [randomized_svd(view, components, random_state=0)[0].T for view in views]


def standardised(views: Iterable[Array]) -> Array:
    return np.array([view / np.sqrt(np.mean(view**2)) for view in views])


def expect(rows: Array, noise: Array, covariance: Array) -> tuple[Array, Array]:
    """Returns the response's mean and covariance, given each view's coordinates (m x p x n)."""
    posterior = np.linalg.inv(np.linalg.inv(covariance) + np.sum(1 / noise) * np.eye(len(covariance), dtype=rows.dtype))
    response = posterior @ np.tensordot(1 / noise, rows, 1)
    return response, posterior + response @ response.T / response.shape[1]


def srm(views: Iterable[Array], components: int) -> list[Array]:
    data = standardised(views)
    count, channels, samples = data.shape
    response = np.random.default_rng(0).standard_normal((components, samples), dtype=np.float32)
    covariance = np.eye(components, dtype=np.float32)
    noise = np.ones(count, dtype=np.float32)
    for iteration in range(SRM_ITERATIONS):
        images = (data.reshape(-1, samples) @ response.T).reshape(count, channels, components)
        left, values, right = np.linalg.svd(images, full_matrices=False)
        axes = (left @ right).swapaxes(1, 2)
        if iteration > 0:
            noise = 1 + (np.trace(covariance) - 2 * values.sum(axis=1) / samples) / channels
        response, covariance = expect(axes @ data, noise, covariance)
    return list(axes)


def srm_loss(folder: Path, axes: list[Array]) -> float:
    """Returns the negative log-likelihood of a sample, at the best noise and covariance for these bases."""
    data = standardised(view.astype(np.float64) for view in read(folder))
    count, channels, samples = data.shape
    rows = np.array(axes, dtype=np.float64) @ data
    noise, covariance = np.ones(count), np.eye(rows.shape[1])
    for _ in range(30):
        response, covariance = expect(rows, noise, covariance)
        noise = 1 + (np.trace(covariance) - 2 * np.tensordot(rows, response) / samples) / channels
    response, _ = expect(rows, noise, covariance)
    precision = np.sum(1 / noise)
    volume = channels * np.log(noise).sum() + np.linalg.slogdet(np.eye(len(covariance)) + precision * covariance)[1]
    return float(volume + channels * precision - np.vdot(response, np.tensordot(1 / noise, rows, 1)) / samples) / 2


def variance_share(folder: Path, axes: list[Array]) -> float:
    """Compares with the exact eigenvalues, in the first view."""
    view = next(read(folder)).astype(np.float64)
    gram = view @ view.T if len(view) < view.shape[1] else view.T @ view
    return float(np.sum((axes[0] @ view) ** 2) / np.linalg.eigvalsh(gram)[-len(axes[0]) :].sum())


def main(task: str, folder_name: str, axes_file: str, result_file: str) -> None:
    tasks: dict[str, Callable[[Iterable[Array], int], list[Array]]] = {"pca": pca, "randomised": randomised, "srm": srm}
    folder, ours = Path(folder_name), list(np.load(axes_file))
    seconds: list[float] = []
    while len(seconds) < MAX_REPEATS and sum(seconds) < ENOUGH_SECONDS:
        start = time.perf_counter()
        theirs = tasks[task](read(folder), len(ours[0]))
        seconds.append(time.perf_counter() - start)
    score = srm_loss if task == "srm" else variance_share
    np.savez(result_file, seconds=seconds, theirs=score(folder, theirs), ours=score(folder, ours))


if __name__ == "__main__":
    main(*sys.argv[1:])
