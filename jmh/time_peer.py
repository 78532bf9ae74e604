"""Times one function of the ShICA authors' Python package, with its default settings.

Usage: time_peer.py shica_ml|shica_j VIEWS.npy RESULT.npz

VIEWS is m x p x n and centred. RESULT gets `unmixing` (m x p x p), `noise_variance` (m x p) and `seconds`.
"""

import sys
import time
from collections.abc import Callable
from importlib import import_module

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Fit = Callable[[Array], tuple[Array, Array, Array]]

MAX_REPEATS = 5
ENOUGH_SECONDS = 4.0


def main(function: str, views_file: str, result_file: str) -> None:
    peer = import_module("shica")
    fit: Fit = getattr(peer, function)
    views: Array = np.load(views_file)

    # Loads NumPy's and SciPy's lazy parts, which is all the warming that Python takes.
    peer.shica_ml(views[:3, :2, :200].copy(), max_iter=2)

    seconds: list[float] = []
    while len(seconds) < MAX_REPEATS and sum(seconds) < ENOUGH_SECONDS:
        start = time.perf_counter()
        unmixing, noise_variance, _ = fit(views)
        seconds.append(time.perf_counter() - start)
    np.savez(result_file, unmixing=unmixing, noise_variance=noise_variance, seconds=seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
