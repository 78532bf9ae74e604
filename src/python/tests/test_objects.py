"""An object of MNE, nibabel or pandas gives what its file does."""

from pathlib import Path
from typing import Any

import mne
import nibabel
import numpy as np
import pandas
import pytest
from nilearn.masking import apply_mask, unmask

from pyshica import InputError, SharedICA, ShicaWarning
from simulated import SOURCES, P, wide

NAMES = ["Fz", "Cz", "Pz", "Oz", "C3", "C4", "EOG"]
EEG = 1e-5 * wide(len(NAMES), 4000)
RATE = 100

mne.set_log_level("error")


def raws() -> list[Any]:
    """Return recordings that start at different times before the film, one with a bad span and one a bad channel."""
    made = []
    for i, view in enumerate(EEG):
        info = mne.create_info(NAMES, RATE, ["eeg"] * 6 + ["eog"])
        raw = mne.io.RawArray(np.pad(view, ((0, 0), (30 * i, 0))), info, first_samp=70 * i).set_montage("easycap-M1")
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


def test_an_index_among_the_columns_is_refused() -> None:
    with pytest.raises(InputError, match="is an index"):
        SharedICA(P).fit([pandas.DataFrame(view.T, columns=NAMES).reset_index() for view in EEG])


def test_regions_need_the_same_sensors_in_every_subject() -> None:
    with pytest.raises(InputError, match=r"channel 3 \(Oz\).*channel 3 \(C3\)"):
        SharedICA(2, align="film").fit_regions(raws(), [[1, 2, 3]])


def test_surfaces_in_memory() -> None:
    views = wide(20, 200).astype(np.float32)
    expected = SharedICA(P).fit(views)
    axes = nibabel.cifti2.SeriesAxis(0, 2, 200), nibabel.cifti2.BrainModelAxis.from_mask(np.ones(20), "CortexLeft")
    dense = SharedICA(P, clean="none").fit([nibabel.Cifti2Image(view.T, axes) for view in views])
    assert_same_fit(dense, expected)
    assert dense.summary_["sampling_rate"] == 0.5
    meshes = [nibabel.GiftiImage(darrays=list(map(nibabel.gifti.GiftiDataArray, view.T))) for view in views]
    assert_same_fit(SharedICA(P).fit(meshes), expected)


def test_maps_come_back_as_evoked(tmp_path: Path) -> None:
    model = SharedICA(P, align="film").fit(raws())
    own = model.maps_as_evoked(2)
    assert own.ch_names == ["Fz", "Cz", "Pz", "C3", "C4"]
    np.testing.assert_array_equal(own.data, model.mixing_[2])
    np.testing.assert_array_equal(own.times, range(P))
    np.testing.assert_allclose(np.asarray(model.times_), np.arange(4000) / RATE, atol=1e-9)

    group = model.maps_as_evoked()
    from_files = SharedICA(P, align="film").fit(saved(raws(), tmp_path, "_raw.fif")).maps_as_evoked()
    assert from_files.ch_names == group.ch_names == NAMES[:6]
    np.testing.assert_allclose(from_files.info["chs"][3]["loc"][:3], group.info["chs"][3]["loc"][:3], atol=1e-6)


GRID = (4, 5, 3)
AFFINE = np.diag([2.0, 2, 2, 1])
MASK = nibabel.Nifti1Image((np.random.default_rng(0).random(GRID) < 0.8).astype(np.uint8), AFFINE)


def volumes() -> list[Any]:
    """Return images in which only the half with x below 2 holds the shared sources."""
    values = wide(60, 400).reshape(-1, *GRID, 400)
    values[:, 2:] = np.random.default_rng(0).normal(size=values[:, 2:].shape)
    return [nibabel.Nifti1Image(view, AFFINE) for view in values]


def test_voxels_are_in_nilearns_order(tmp_path: Path) -> None:
    arrays = [apply_mask(image, MASK, dtype=np.float64).T for image in volumes()]
    expected = SharedICA(P, method="ml").fit(arrays)
    for i, image in enumerate(volumes()):
        image.to_filename(tmp_path / f"s{i}.nii")
    for study in (volumes(), tmp_path, [nibabel.load(file) for file in sorted(tmp_path.iterdir())]):
        model = SharedICA(P, method="ml", mask=MASK).fit(study)
        np.testing.assert_allclose(model.mixing_[1], expected.mixing_[1], atol=1e-3)
    np.testing.assert_allclose(unmask(model.mixing_[1].T, MASK).dataobj, model.maps_as_image(1).dataobj, atol=1e-5)
    assert model.maps_as_image().shape == (*GRID, P)

    model.save(tmp_path / "model.npz")
    loaded = SharedICA.load(tmp_path / "model.npz")
    np.testing.assert_allclose(loaded.transform(arrays), model.sources_, atol=1e-6)
    frames = [pandas.DataFrame(array.T) for array in arrays]
    np.testing.assert_allclose(loaded.transform(frames), model.sources_, atol=1e-6)
    np.testing.assert_allclose(loaded.predict(volumes(), 0), expected.predict(arrays, 0), atol=1e-2)
    with pytest.warns(ShicaWarning, match="nilearn"):
        expected.set_params(mask=MASK).transform(volumes())


def test_regions_of_an_atlas_of_lists_and_of_searchlights() -> None:
    labels = np.ones(GRID, np.int16)
    labels[2:], labels[3, 4, 2] = 2, 3
    estimator = SharedICA(2, method="j")
    with pytest.warns(ShicaWarning, match="1 of 3 regions"):
        parcels = estimator.fit_regions(volumes(), nibabel.Nifti1Image(labels, AFFINE))
    agreement = parcels.table["held_out_correlation"]
    assert agreement[0] > 0.5 > 0.2 > agreement[1]
    assert [error is None for error in parcels.table["error"]] == [True, True, False]
    np.testing.assert_allclose(np.squeeze(parcels.image.dataobj), agreement[labels - 1], atol=1e-6)

    listed = estimator.fit_regions(volumes(), {"shared": labels.ravel() == 1})
    assert listed.table["held_out_correlation"][0] == pytest.approx(agreement[0], abs=1e-4)

    lights = estimator.fit_regions(volumes(), radius=2)
    values = np.squeeze(lights.image.dataobj)
    assert values[0].min() > 0.3 > values[3].max()
    np.testing.assert_allclose(values.ravel(), lights.table["held_out_correlation"], atol=1e-6)


def test_stats_takes_frames() -> None:
    study = {f"sub-{i}": image for i, image in enumerate(volumes())}
    people = pandas.DataFrame({"age": [20, 31, 25, 60, 44]}, pandas.Index(list(study), name="participant_id"))
    model = SharedICA(P, mask=MASK).fit(study)
    results = model.stats(study, regressors=pandas.DataFrame({"loud": SOURCES[0, :400]}), participants=people, by="age")
    assert max(abs(row["r"]) for row in results["regressors"]) > 0.8
    assert [row["column"] for row in results["groups"]] == ["age"] * P
    from_array = model.stats(study, regressors=SOURCES[0, :400])["regressors"]
    assert [row["r"] for row in from_array] == [row["r"] for row in results["regressors"]]
    assert results.images["t"].shape == (*GRID, P)


def test_raw_gets_a_high_pass_unless_it_has_one_that_removes_drift(tmp_path: Path) -> None:
    plain = [mne.io.RawArray(view, mne.create_info(NAMES, RATE, "eeg")) for view in EEG]
    filtered = [raw.copy().filter(0.1, None, method="iir") for raw in plain]
    weakly = [raw.copy().filter(0.03, None, method="iir") for raw in plain]

    def sources(recordings: list[Any], **options: Any) -> Any:
        return SharedICA(P, method="j", **options).fit(recordings).sources_

    for recordings in (plain, weakly, saved(weakly, tmp_path, "_weak_raw.fif")):
        np.testing.assert_array_equal(sources(recordings), sources(recordings, high_pass=0.5))
    for recordings in (filtered, saved(filtered, tmp_path, "_raw.fif")):
        np.testing.assert_array_equal(sources(recordings), sources(recordings, clean="none"))
