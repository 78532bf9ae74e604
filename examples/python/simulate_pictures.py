"""Writes one brain region of ten simulated people, who watch a film and then see pictures of four categories.

Everyone's region codes the same six features, but each person's voxels mix them in another way.

Run it as: python simulate_pictures.py FOLDER
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

SUBJECTS, VOXELS, FEATURES, VOLUMES = 10, 100, 6, 600
CATEGORIES = np.array(["face", "house", "tool", "animal"])

folder = Path(sys.argv[1])
for part in ("film", "pictures", "labels"):
    (folder / part).mkdir(parents=True, exist_ok=True)
rng = np.random.default_rng(0)
film = rng.laplace(0, 0.7, (FEATURES, VOLUMES))
codes = rng.normal(0, 0.8, (FEATURES, len(CATEGORIES)))
anatomy = rng.normal(0, 0.3, (VOXELS, FEATURES))


def record(maps: NDArray[np.float64], features: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return voxels x samples, with noise in the features and in the voxels."""
    return np.asarray(rng.normal(maps @ rng.normal(features, 0.7), 3))


for subject in range(1, SUBJECTS + 1):
    name = f"sub-{subject:02}"
    maps = rng.normal(anatomy, 1)
    shown = rng.permutation(rng.integers(110, 130)) % len(CATEGORIES)
    np.save(folder / "film" / f"{name}.npy", record(maps, film))
    np.save(folder / "pictures" / f"{name}.npy", record(maps, codes[:, shown]))
    np.save(folder / "labels" / f"{name}.npy", CATEGORIES[shown])
