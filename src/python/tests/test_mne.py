"""Trials, triggers and projectors mean what they do in MNE, from objects and from their files."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pytest
import scipy.io

from pyshica import InputError, SharedICA, ShicaWarning

TRIALS, LENGTH, SUBJECTS = 24, 40, range(3)
SHARED = np.random.default_rng(0).laplace(size=(TRIALS, 2, LENGTH))
INFO = mne.create_info(["Fz", "Cz", "Pz", "Oz", "C3"], 100.0, "eeg")
Store = Callable[[list[Any]], list[Any]]

mne.set_log_level("error")
pytestmark = pytest.mark.filterwarnings("error:.*does not say which")


def heard(items: Any, subject: int, codes: Any = 1) -> Any:
    """Return a subject's epochs. Each item has a time course of its own, so only the right pairs agree."""
    random = np.random.default_rng(subject)
    sources = SHARED[items] + 0.1 * random.normal(size=SHARED[items].shape)
    data = random.normal(size=(5, 2)) @ sources + 0.01 * random.normal(size=(len(sources), 5, LENGTH))
    events = np.column_stack(np.broadcast_arrays(100 * np.arange(len(data)), 0, codes))
    return mne.EpochsArray(1e-6 * data, INFO, events)


def assert_paired(study: list[Any], trials: int = TRIALS, **options: Any) -> None:
    model = SharedICA(2, method="j", **options).fit(study)
    assert model.sources_.shape == (2, trials * LENGTH)
    # A fifth of the trials in the wrong places would give a subject 0.4 or more.
    assert model.noise_variance_.max() < 0.1


@pytest.fixture(params=["objects", "files", "split files"])
def stored(request: pytest.FixtureRequest, tmp_path: Path) -> Store:
    def save(study: list[Any]) -> list[Any]:
        size = 2**20 + 12_000 if request.param == "split files" else "2GB"
        parts = [one.save(tmp_path / f"s{i}-epo.fif", split_size=size) for i, one in enumerate(study)]
        assert (len(parts[0]) > 1) == (request.param == "split files")
        return [names[0] for names in parts]

    return list if request.param == "objects" else save


def test_trials_left_out_by_an_index_keep_their_places(stored: Store) -> None:
    study = stored([heard(range(TRIALS), s)[np.arange(TRIALS) != 7 * s + 2] for s in SUBJECTS])
    with pytest.raises(InputError, match="dropped different trials"):
        SharedICA(2).fit(study)
    assert_paired(study, epochs="match")


def test_a_rejected_trial_of_another_condition_shifts_nothing(stored: Store) -> None:
    codes = np.where(np.arange(TRIALS) % 6 == 1, 2, 1)
    assert_paired(stored([heard(range(TRIALS), s, codes).drop([1][s:])["1"] for s in SUBJECTS]), 20)


def test_sorted_trials_are_paired_as_they_lie(stored: Store) -> None:
    orders = [np.random.default_rng(s).permutation(TRIALS) for s in SUBJECTS]
    study = stored([heard(order, s)[np.argsort(order)] for s, order in enumerate(orders)])
    assert_paired(study)
    assert_paired(study, epochs="match")


@pytest.mark.parametrize("others", [[3, 4, 6], [30, 30, 30]], ids=["button presses", "shuffled conditions"])
def test_other_events_shift_nothing(others: list[int], stored: Store) -> None:
    study = []
    for s, count in enumerate(others):
        codes = np.random.default_rng(s).permutation([1] * TRIALS + [2] * count)
        study.append(heard(np.cumsum(codes == 1) - 1, s, codes)["1"].drop([5 * s]))
    assert_paired(stored(study), epochs="match")


def assert_joins(study: list[Any]) -> None:
    model = SharedICA(2, method="j", epochs="match").fit(study[:-1])
    assert model.add_view(study[-1]).noise_variance_.max() < 0.1


@pytest.mark.parametrize("presses", [[0, 0, 0, 0], [3, 4, 6, 5]], ids=["the same events", "button presses"])
def test_a_newcomers_dropped_trials_shift_nothing(presses: list[int], stored: Store) -> None:
    study = []
    for s, count in enumerate(presses):
        codes = np.full(TRIALS + count, 3)
        codes[np.sort(np.random.default_rng(s).permutation(len(codes))[:TRIALS])] = 1 + (np.arange(TRIALS) % 3 == 0)
        # Only the newcomer has trial 1, and only the newcomer lacks 3 and 4.
        study.append(heard(np.cumsum(codes < 3) - 1, s, codes)[["1", "2"]].drop([1, 9 + s] if s < 3 else [3, 4]))
    assert_joins(stored(study))


def test_a_newcomers_sorted_trials_are_paired_as_they_lie() -> None:
    orders = [np.random.default_rng(s).permutation(TRIALS) for s in range(4)]
    assert_joins([heard(order, s)[np.argsort(order)] for s, order in enumerate(orders)])


def eeglab(folder: Path, numbering: str) -> list[Path]:
    """Write EEGLAB's epochs, of which each subject but the last lost another."""
    for s in SUBJECTS:
        kept = np.delete(np.arange(TRIALS), [[0], [9], []][s])
        places = np.arange(len(kept))
        fields = {"type": ["word"] * len(kept), "latency": LENGTH * places + 1, "epoch": places + 1}
        dataset = {"nbchan": 5, "pnts": LENGTH, "trials": len(kept), "srate": 100, "xmin": 0}
        more: dict[str, Any] = {"data": 1e6 * heard(kept, s).get_data().transpose(1, 2, 0)}
        if numbering == "selection":
            fields |= {"latency": 100 * kept + 1, "epoch": kept}
        elif numbering == "urevent":
            fields["urevent"] = kept + s + 1
            more["urevent"] = np.rec.fromarrays([["press"] * s + ["word"] * TRIALS], names="type")
        more["event"] = np.rec.fromarrays(list(map(np.asarray, fields.values())), names=",".join(fields))
        scipy.io.savemat(folder / f"s{s}.set", dataset | more, appendmat=False)
    return sorted(folder.iterdir())


@pytest.mark.parametrize("numbering", ["selection", "urevent"])
def test_eeglabs_trials_are_paired_by_their_original_numbers(numbering: str, tmp_path: Path) -> None:
    assert_paired(eeglab(tmp_path, numbering), epochs="match")


def test_trials_without_numbers_are_not_paired_in_silence(tmp_path: Path) -> None:
    with pytest.warns(ShicaWarning, match=r"s0\.set, .*s1\.set: lacks some repetitions"):
        SharedICA(2, method="j", epochs="match").fit(eeglab(tmp_path, "none"))


def continuous(subject: int) -> Any:
    return mne.io.RawArray(np.hstack(heard(range(TRIALS), subject).get_data()), INFO)


def test_a_raws_triggers_are_its_events() -> None:
    line = 3.0 * (np.arange(TRIALS * LENGTH) % 70 > 60)
    trigger = mne.io.RawArray([line], mne.create_info(["STI 014"], 100.0, "stim"))
    study = [continuous(s).add_channels([trigger]) for s in SUBJECTS]
    results = SharedICA(2, method="j").fit(study).stats(study, events="auto")
    assert {row["name"] for row in results["regressors"]} == {"3"}


@pytest.mark.parametrize("ending", ["_raw.fif", "-epo.fif", "-ave.fif"])
def test_projectors_are_applied_unless_the_model_went_without(ending: str, tmp_path: Path) -> None:
    study = []
    for s in SUBJECTS:
        one = heard(range(TRIALS), s) if ending == "-epo.fif" else continuous(s)
        one = mne.EvokedArray(one.get_data(), INFO) if ending == "-ave.fif" else one
        one.set_eeg_reference(projection=True).info["bads"] = ["Pz"][s:]
        one.save(tmp_path / f"s{s}{ending}")
        study.append(one)
    applied = [one.copy().apply_proj() for one in study]
    bare = [one.copy().del_proj() for one in study]

    for expected, options in ((applied, {}), (bare, {"projectors": "ignore"})):
        known = SharedICA(2, method="j").fit(expected)
        for given in (study, tmp_path):
            model = SharedICA(2, method="j", **options).fit(given)
            for own, other in zip(model.mixing_, known.mixing_, strict=True):
                np.testing.assert_allclose(own, other, atol=1e-9)
            remembering = model.set_params(projectors=None)
            np.testing.assert_allclose(remembering.transform(given), known.sources_, atol=1e-3)
