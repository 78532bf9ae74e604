"""An object of MNE, nibabel or pandas gives what its file does."""

from pathlib import Path
from typing import Any

import mne
import nibabel
import numpy as np
import pandas
import pytest

from pyshica import InputError, SharedICA
from simulated import P, wide

NAMES = ["Fz", "Cz", "Pz", "Oz", "C3", "C4", "EOG"]
EEG = 1e-5 * wide(len(NAMES), 4000)
RATE = 100

mne.set_log_level("error")


def raws() -> list[Any]:
    """Return recordings that start at different times before the film, one with a bad span and one a bad channel."""
    made = []
    for i, view in enumerate(EEG):
        info = mne.create_info(NAMES, RATE, ["eeg"] * 6 + ["eog"])
        raw = mne.io.RawArray(np.pad(view, ((0, 0), (30 * i, 0))), info, first_samp=70 * i).set_montage("standard_1020")
        made.append(raw.set_annotations(mne.Annotations(0.3 * i, 0, "film")))
    made[1].annotations.append(made[1].first_time + 10.3, 2, "BAD_blink")
    made[1].apply_function(lambda x: np.where(abs(np.arange(len(x)) - 1130) < 90, 1.0, x))
    made[2].info["bads"] = ["Oz"]
    return made


def epochs() -> list[Any]:
    events = np.column_stack([np.arange(40) * 100, np.zeros(40, int), np.arange(40) % 2 + 1])
    info = mne.create_info(NAMES, RATE, "eeg")
    return [
        mne.EpochsArray(np.stack(np.split(view, 40, axis=1)), info, events, -0.2, {"face": 1, "house": 2}).drop([i])
        for i, view in enumerate(EEG)
    ]


def saved(objects: list[Any], folder: Path, ending: str) -> list[Path]:
    paths = [folder / f"s{i}{ending}" for i in range(len(objects))]
    for one, path in zip(objects, paths, strict=True):
        one.save(path)
    return paths


def assert_same_fit(one: SharedICA, other: SharedICA) -> None:
    np.testing.assert_allclose(one.sources_, other.sources_, atol=2e-3)
    assert [len(mean) for mean in one.mean_] == [len(mean) for mean in other.mean_]


def test_raw_keeps_its_events_bad_spans_and_bad_channels(tmp_path: Path) -> None:
    model = SharedICA(P, align="film").fit(raws())
    assert [len(mean) for mean in model.mean_] == [6, 6, 5, 6, 6]
    assert [finding["views"] for finding in model.findings_ if finding["code"] == "bad-spans"] == [[1]]
    files = saved(raws(), tmp_path, "_raw.fif")
    assert_same_fit(model, SharedICA(P, align="film").fit(files))
    assert_same_fit(model, SharedICA(P, align="film").fit([mne.io.read_raw(file) for file in files]))


@pytest.mark.parametrize("options", [{"epochs": "match"}, {"epochs": "average", "condition": "house"}])
def test_epochs_are_paired_as_their_files_are(options: dict[str, Any], tmp_path: Path) -> None:
    files = saved(epochs(), tmp_path, "-epo.fif")
    assert_same_fit(SharedICA(P, **options).fit(epochs()), SharedICA(P, **options).fit(files))


def test_evoked_responses_are_matched_by_condition(tmp_path: Path) -> None:
    averages = [one.average(by_event_type=True) for one in epochs()]
    for i, pair in enumerate(averages):
        mne.write_evokeds(tmp_path / f"s{i}-ave.fif", pair)
    expected = SharedICA(P, condition="all").fit(tmp_path)
    averages[3].reverse()
    assert_same_fit(SharedICA(P).fit(averages), expected)
    with pytest.raises(InputError, match=r"X\[0\] has no condition"):
        SharedICA(P, condition="car").fit(averages)


def test_frames_have_a_row_for_each_time_and_lost_rows_keep_their_place() -> None:
    frames = [pandas.DataFrame(view.T, pandas.Index(np.arange(4000) / RATE, name="time"), NAMES) for view in EEG]
    frames[2] = frames[2].drop(frames[2].index[500:520]).reset_index()
    gaps = EEG.copy()
    gaps[2, :, 500:520] = np.nan
    model = SharedICA(P, drop="EOG").fit(frames)
    assert_same_fit(model, SharedICA(P, allow_missing=True).fit(gaps[:, :6]))
    assert model.summary_["sampling_rate"] == pytest.approx(RATE)
    with pytest.raises(InputError, match=r"'task' of X\[0\]"):
        SharedICA(P).fit([frame.assign(task="film") for frame in frames])


def test_surfaces_in_memory() -> None:
    views = wide(20, 200).astype(np.float32)
    expected = SharedICA(P).fit(views)
    axes = nibabel.cifti2.SeriesAxis(0, 2, 200), nibabel.cifti2.BrainModelAxis.from_mask(np.ones(20), "CortexLeft")
    dense = SharedICA(P).fit([nibabel.Cifti2Image(view.T, axes) for view in views])
    assert_same_fit(dense, expected)
    assert dense.summary_["sampling_rate"] == 0.5
    meshes = [nibabel.GiftiImage(darrays=list(map(nibabel.gifti.GiftiDataArray, view.T))) for view in views]
    assert_same_fit(SharedICA(P).fit(meshes), expected)
