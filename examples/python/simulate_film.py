"""Writes what fMRIPrep would for eight simulated people who watch a film, which drives three networks.

Run it as: python simulate_film.py FOLDER
"""

import json
import sys
from pathlib import Path

import numpy as np
from nilearn import datasets, image, masking
from nilearn.glm.first_level import spm_hrf
from numpy.typing import NDArray

SUBJECTS, VOLUMES, TR = 8, 300, 2.0
# Auditory cortex, visual cortex and the default network: two places each, in MNI millimetres.
NETWORKS = np.array([[[-54, -20, 8], [54, -20, 8]], [[-14, -88, 2], [14, -88, 2]], [[0, -56, 30], [0, 50, 10]]])
WIDTH = 12  # millimetres
MOTION = ["trans_x", "trans_y", "trans_z", "rot_x", "rot_y", "rot_z"]

folder = Path(sys.argv[1])
rng = np.random.default_rng(0)
mask = datasets.load_mni152_brain_mask(resolution=8)
voxels = np.column_stack(image.coord_transform(*np.nonzero(mask.get_fdata()), mask.affine))


def responses() -> NDArray[np.float64]:
    """Return each network's BOLD response to events of its own: networks x volumes, of variance 1."""
    events = rng.exponential(size=(len(NETWORKS), VOLUMES)) * (rng.random((len(NETWORKS), VOLUMES)) < 0.2)
    bold = np.array([np.convolve(row, spm_hrf(TR, oversampling=1))[:VOLUMES] for row in events])
    return np.asarray((bold - bold.mean(axis=1, keepdims=True)) / bold.std(axis=1, keepdims=True))


film = responses()
for subject in range(1, SUBJECTS + 1):
    places = NETWORKS + rng.normal(0, 4, NETWORKS.shape)
    maps = np.exp(-np.sum((voxels - places[:, :, None]) ** 2, axis=3) / (2 * WIDTH**2)).sum(axis=1)
    activity = film + rng.uniform(0.4, 1, (len(NETWORKS), 1)) * responses()
    motion = rng.normal(0, 0.02, (VOLUMES, len(MOTION))).cumsum(axis=0)
    signal = 15 * activity.T @ maps + motion @ rng.normal(0, 20, (len(MOTION), len(voxels)))
    scan = masking.unmask(rng.normal(1000 + signal, 10).astype(np.int16), mask)

    func = folder / f"sub-{subject:02}" / "func"
    func.mkdir(parents=True, exist_ok=True)
    run = f"sub-{subject:02}_task-film"
    in_space = f"{run}_space-MNI152NLin2009cAsym"
    scan.to_filename(func / f"{in_space}_desc-preproc_bold.nii.gz")
    mask.to_filename(func / f"{in_space}_desc-brain_mask.nii.gz")
    (func / f"{in_space}_desc-preproc_bold.json").write_text(json.dumps({"RepetitionTime": TR}))
    table = func / f"{run}_desc-confounds_timeseries.tsv"
    np.savetxt(table, motion, delimiter="\t", header="\t".join(MOTION), comments="")

(folder / "truth").mkdir(exist_ok=True)
np.save(folder / "truth" / "sources.npy", film)
