"""Each subject's own components: of any recording, and as MNE's objects."""

import mne
import numpy as np
import pandas as pd
import pytest

from pyshica import InputError, SharedICA, ShicaWarning

mne.set_log_level("error")
NAMES = ["Fz", "Cz", "Pz", "Oz", "C3", "C4", "T7", "T8"]
RANDOM = np.random.default_rng(0)
MAPS = RANDOM.normal(size=(8, 2)) + 0.5 * RANDOM.normal(size=(6, 8, 2))
NOISE = [0.3, 0.4, 0.5, 0.7, 1, 3]
SHARED = RANDOM.laplace(size=(2, 3000))
TIMES = np.arange(-20, 80) / 100
RESPONSE = 5 * np.exp(-0.5 * ((TIMES - [[0.15], [0.4]]) / [[0.03], [0.08]]) ** 2)


def recorded(subject, sources, seed=0):
    random = np.random.default_rng([subject, seed])
    return MAPS[subject] @ sources + NOISE[subject] * random.normal(size=(*sources.shape[:-2], 8, sources.shape[-1]))


def with_eog(data):
    return np.concatenate([np.cos(data[..., :1, :]), data], axis=-2)


def info():
    return mne.create_info(["EOG", *NAMES], 100.0, ["eog"] + ["eeg"] * 8)


def raw(subject, sources=SHARED, **more):
    return mne.io.RawArray(with_eog(recorded(subject, sources)), info(), **more)


def epochs(subject, count=30):
    data = with_eog(recorded(subject, np.tile(RESPONSE, (count, 1, 1))))
    events = np.column_stack([200 * np.arange(count), np.zeros(count, int), 1 + np.arange(count) % 2])
    return mne.EpochsArray(data, info(), events, -0.2, {"a": 1, "b": 2}, metadata=pd.DataFrame({"rt": range(count)}))


@pytest.fixture(scope="module")
def of_averages():
    return SharedICA(2, epochs="average", window=(0, 0.7)).fit({f"sub-{s}": epochs(s) for s in range(6)})


@pytest.mark.parametrize("method", ["auto", "ml"])
def test_recordings_of_any_length_and_mean_come_on_one_scale(method):
    model = SharedICA(2, method=method).fit([recorded(s, SHARED) for s in range(6)])
    other = [recorded(s, np.random.default_rng(s).laplace(size=(2, 2000 + 100 * s)), 1) for s in range(6)]
    each = model.transform_each([x + 50 for x in other])

    assert [own.shape for own in each] == [(2, x.shape[1]) for x in other]
    spread = np.array([own.std(axis=1) for own in each])
    assert (spread.max(axis=0) < 1.25 * spread.min(axis=0)).all()
    np.testing.assert_allclose(model.transform_each([other[4]], views=[4])[0], each[4], atol=1e-9)


@pytest.mark.parametrize("method", ["auto", "srm"])
def test_missing_samples_are_nan_whatever_the_method(method):
    model = SharedICA(2, method=method).fit([recorded(s, SHARED) for s in range(6)])
    other = recorded(1, SHARED, 1)
    other[3, 40:50], other[:, 500:600] = np.nan, 0
    gaps = np.isnan(model.transform_each([other], views=[1])[0])
    assert np.flatnonzero(gaps.all(axis=0)).tolist() == [*range(40, 50), *range(500, 600)]


def test_a_recording_longer_than_a_block_is_the_same_throughout():
    model = SharedICA(2).fit([recorded(s, SHARED) for s in range(6)])
    short = recorded(0, SHARED)
    long, once = (model.transform_each([x], views=[0])[0] for x in (np.tile(short, 200), short))
    np.testing.assert_allclose(long, np.tile(once, 200), atol=1e-9)


def test_the_fits_window_and_averaging_are_not_forced_on_other_data(of_averages, tmp_path):
    study = {"sub-3": epochs(3, 7), "sub-1": epochs(1, 4)}
    of_averages.save(tmp_path / "model.npz")
    for model in (of_averages, SharedICA.load(tmp_path / "model.npz")):
        each = model.transform_each(study)
        for own, (name, trials) in zip(each, study.items(), strict=True):
            np.testing.assert_allclose(own, np.hstack(model.get_sources(trials, name).get_data()), atol=1e-9)
    assert of_averages.transform_each(study, epochs="average", window=(0, 0.5))[0].shape == (2, 100)

    mne.write_evokeds(tmp_path / "sub-2_ave.fif", study["sub-1"].average(by_event_type=True))
    assert of_averages.transform_each(tmp_path / "sub-2_ave.fif")[0].shape == (2, 200)
    with pytest.warns(ShicaWarning, match="averaged by condition"):
        of_averages.transform(study)


def test_sources_keep_the_trials_and_what_is_known_of_them(of_averages, tmp_path):
    trials = epochs(2).drop([3])
    sources = of_averages.get_sources(trials, 2)
    assert sources.get_data().shape == (29, 2, 100)
    assert sources.metadata.equals(trials.metadata) and sources.drop_log == trials.drop_log
    np.testing.assert_array_equal(sources.events, trials.events)
    average = of_averages.get_sources(trials["b"].average(), "sub-2")
    np.testing.assert_allclose(sources["b"].average(picks="all").data, average.data, atol=1e-9)
    np.testing.assert_array_equal(average.times, trials.times)
    sources.save(tmp_path / "sources-epo.fif")
    assert mne.read_epochs(tmp_path / "sources-epo.fif").ch_names == ["ICA000", "ICA001"]


def test_a_raws_sources_are_filtered_as_the_fit_was_and_keep_its_annotations():
    model = SharedICA(2, high_pass=1).fit([raw(s) for s in range(6)])
    drifting = raw(0, SHARED + np.linspace(0, 30, 3000), first_samp=500)
    drifting.set_annotations(mne.Annotations([2], [1], ["BAD_blink"]))
    sources = model.get_sources(drifting, 0)

    assert sources.first_samp == 500
    np.testing.assert_array_equal(sources.annotations.onset, drifting.annotations.onset)
    each = model.transform_each([drifting], views=[0])[0]
    assert np.isnan(each[:, 200:300]).all()
    assert np.std((sources.get_data() - each)[:, 600:-300]) < 0.1 * np.nanstd(each)


@pytest.mark.parametrize("components", [None, [0, 1]])
def test_apply_keeps_a_response_at_its_size_and_time_in_place(components):
    late = [np.roll(RESPONSE, s - 2, axis=1) for s in range(6)]
    study = [mne.EvokedArray(with_eog(recorded(s, late[s])), info(), -0.2) for s in range(6)]
    model = SharedICA(3, delays=0.05).fit([raw(s, np.roll(SHARED, s - 2, axis=1)) for s in range(6)])
    assert np.ptp(model.delays_) > 0.02
    for s, average in enumerate(study[:5]):
        true, eog = MAPS[s] @ late[s], average.data[0].copy()
        assert model.apply(average, s, components) is average
        assert np.vdot(average.data[1:], true) / np.vdot(true, true) == pytest.approx(1, abs=0.1)
        assert np.linalg.matrix_rank(average.data[1:]) == (3 if components is None else 2)
        np.testing.assert_array_equal(average.data[0], eog)
        np.testing.assert_allclose(model.apply(average.copy(), s, components).data, average.data, atol=1e-8)


def test_apply_goes_by_channel_names_and_treats_every_kind_alike(of_averages):
    trials = epochs(1)
    kept = of_averages.apply(trials.copy(), 1, [1])
    turned = of_averages.apply(trials.average().reorder_channels(NAMES[::-1]), 1, 1)
    np.testing.assert_allclose(kept.average().data, turned.data[::-1], atol=1e-9)
    joined = mne.io.RawArray(np.hstack(trials.get_data()), info())
    np.testing.assert_allclose(of_averages.apply(joined, 1, [1]).get_data(), np.hstack(kept.get_data()), atol=1e-9)


def test_stored_projectors_are_applied_first(of_averages):
    idle = epochs(1).average().set_eeg_reference(projection=True)
    expected = of_averages.get_sources(idle.copy().apply_proj(), 1).data
    np.testing.assert_allclose(of_averages.get_sources(idle, 1).data, expected, atol=1e-9)


def test_wrong_arguments_are_refused(of_averages):
    trials = epochs(0, 2)
    for arguments, message in [
        ((trials.get_data(), 0), "Raw, Epochs and Evoked"),
        ((trials, 6), "no view 6"),
        ((trials, "sub-9"), "no subject sub-9"),
        ((trials, 0, [2]), "no component 2"),
        ((trials, 0, []), "is empty"),
        ((trials.copy().drop_channels("Pz"), 0), "lacks Pz"),
    ]:
        with pytest.raises(InputError, match=message):
            of_averages.apply(*arguments)


def test_apply_takes_a_mask_as_a_mask(of_averages):
    kept = of_averages.apply(epochs(0).average(), 0, [0]).data
    for mask in ([True, False], np.array([True, False])):
        np.testing.assert_array_equal(of_averages.apply(epochs(0).average(), 0, mask).data, kept)
    with pytest.raises(InputError, match="mask of length 1"):
        of_averages.apply(epochs(0).average(), 0, [True])
