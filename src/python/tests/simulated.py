"""One small study for all the tests."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
M, P, N = 5, 3, 4000
RANDOM = np.random.default_rng(0)
SOURCES = RANDOM.laplace(size=(P, N)) / np.sqrt(2)
DEVIATIONS = RANDOM.permuted(np.tile(np.linspace(0.2, 1.0, M), (P, 1)), axis=1).T
VIEWS = RANDOM.normal(size=(M, P, P)) @ (SOURCES + DEVIATIONS[:, :, None] * RANDOM.normal(size=(M, P, N))) + 7


def wide(channels: int, samples: int) -> Array:
    """Return the study's first samples on more channels, each with a little noise of its own."""
    random = np.random.default_rng(channels)
    views: Array = random.normal(size=(M, channels, P)) @ VIEWS[:, :, :samples]
    return views + 0.1 * random.normal(size=views.shape)
