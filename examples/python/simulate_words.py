"""Writes EEG epochs of sixteen simulated people who read words. Unrelated words evoke a larger N400 than related ones.

Run it as: python simulate_words.py FOLDER
"""

import sys
from pathlib import Path

import mne
import numpy as np

SUBJECTS, TRIALS, RATE = 16, 80, 200
TIMES = np.arange(-0.2 * RATE, 0.8 * RATE) / RATE
EVENTS = {"related": 1, "unrelated": 2}
# The N170, the P2 and the N400: where each is largest, its latency and width in seconds, and microvolts by condition.
PEAKS = ["P7", "Fz", "CP2"]
LATENCIES, WIDTHS = np.array([[0.16], [0.24], [0.4]]), np.array([[0.02], [0.03], [0.06]])
MICROVOLTS = np.array([[-8, 6, -2], [-8, 6, -7]])
SPREAD = 0.05  # metres

mne.set_log_level("error")
folder = Path(sys.argv[1])
folder.mkdir(parents=True, exist_ok=True)
rng = np.random.default_rng(0)
montage = mne.channels.make_standard_montage("biosemi32")
info = mne.create_info(montage.ch_names, RATE, "eeg").set_montage(montage)
electrodes = np.array([channel["loc"][:3] for channel in info["chs"]])

for subject in range(1, SUBJECTS + 1):
    places = electrodes[[montage.ch_names.index(name) for name in PEAKS]] + rng.normal(0, 0.008, (len(PEAKS), 3))
    maps = np.exp(-np.sum((electrodes[:, None] - places) ** 2, axis=2) / (2 * SPREAD**2))
    waves = np.exp(-(((TIMES - LATENCIES - rng.normal(0, 0.005, LATENCIES.shape)) / WIDTHS) ** 2) / 2)
    conditions = rng.permutation(TRIALS) % 2
    sizes = MICROVOLTS[conditions] * rng.uniform(0.7, 1.3, len(PEAKS))
    noise = rng.normal(0, 8, (TRIALS, len(electrodes), len(TIMES)))
    volts = 1e-6 * (maps @ (sizes[:, :, None] * waves) + noise)

    events = np.column_stack([2 * RATE * np.arange(1, TRIALS + 1), np.zeros(TRIALS, int), conditions + 1])
    epochs = mne.EpochsArray(volts, info, events, TIMES[0], EVENTS, baseline=(None, 0))
    epochs.filter(None, 30).set_eeg_reference().save(folder / f"sub-{subject:02}-epo.fif", overwrite=True)
