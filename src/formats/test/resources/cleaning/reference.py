"""Writes reference.npz beside itself: simulated recordings, and what nilearn and MNE make of them."""

from pathlib import Path

import mne
import numpy as np
from nilearn import signal
from numpy.typing import NDArray

Array = NDArray[np.float64]
KEPT = np.setdiff1d(np.arange(150), [0, 1, 2, 40, 41, 97])


def drifting(rng: np.random.Generator, channels: int, samples: int) -> Array:
    noise = rng.normal(size=(2, channels, samples))
    return 1000 + noise[0] + 0.3 * noise[1].cumsum(axis=1)


def regressed(bold: Array, motion: Array, kept: NDArray[np.int64] | None) -> Array:
    cleaned = signal.clean(
        bold.T,
        confounds=motion.T,
        detrend=False,
        standardize=None,
        filter="cosine",
        high_pass=1 / 128,
        t_r=2.0,
        sample_mask=kept,
    ).T
    return np.asarray(cleaned - cleaned.mean(axis=1, keepdims=True))


def filtered(eeg: Array, high_pass: float | None, low_pass: float | None) -> Array:
    return np.asarray(mne.filter.filter_data(eeg, 100.0, high_pass, low_pass, verbose="error"))


def main() -> None:
    rng = np.random.default_rng(0)
    motion = 0.05 * rng.normal(size=(6, 150)).cumsum(axis=1)
    bold = drifting(rng, 2, 150) + 20 * rng.normal(size=(2, 6)) @ motion
    eeg = drifting(rng, 1, 1500)
    np.savez(
        Path(__file__).with_name("reference.npz"),
        bold=bold,
        motion=motion,
        detrended=signal.clean(bold.T, confounds=motion.T, detrend=True, standardize=None, filter=False).T,
        cosines=regressed(bold, motion, None),
        censored=regressed(bold, motion, KEPT),
        eeg=eeg,
        high=filtered(eeg, 1, None),
        low=filtered(eeg, None, 30),
        band=filtered(eeg, 1, 30),
    )


if __name__ == "__main__":
    main()
