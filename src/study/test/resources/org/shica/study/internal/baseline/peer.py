"""Fits the views in FOLDER with the multiviewica package. PeerComparison runs this.

Reads views-<seed>.npy (m x p x n). Writes unmixing-<seed>.npy (m x p x p) and seconds.npy.
"""

import importlib
import sys
import time
from pathlib import Path
from unittest.mock import Mock

import numpy as np


def main(method: str, folder: Path, seeds: int, tolerance: str) -> None:
    """Times one fit for each seed, after one that is not timed."""
    # The package imports fastsrm for a reduction that is not used here.
    sys.modules["fastsrm.identifiable_srm"] = Mock()
    multiviewica = importlib.import_module("multiviewica")
    fit = {"mvica": multiviewica.multiviewica, "groupica": multiviewica.groupica}[method]
    options = {} if tolerance == "default" else {"tol": float(tolerance)}
    seconds = np.zeros(seeds)
    for seed in [0, *range(seeds)]:
        views = np.load(folder / f"views-{seed}.npy")
        start = time.perf_counter()
        _, unmixing, _ = fit(views - views.mean(axis=2, keepdims=True), random_state=seed, **options)
        seconds[seed] = time.perf_counter() - start
        np.save(folder / f"unmixing-{seed}.npy", unmixing)
    np.save(folder / "seconds.npy", seconds)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), sys.argv[4])
