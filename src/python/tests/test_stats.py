"""The tests of conditions and subjects, from MNE's objects and files."""

import mne
import numpy as np
import pytest

from pyshica import SharedICA

mne.set_log_level("error")
SUBJECTS = 10
TIMES = np.arange(-20, 60) / 100
BUMPS = np.exp(-0.5 * ((TIMES - [[0.1], [0.4]]) / [[0.025], [0.05]]) ** 2)
SCALES = np.tile([1e-12, 1e-12, 2e-14], 6)[:, None]


@pytest.fixture(scope="module")
def study():
    """Neuromag's order of sensors, in which one subject's first good channel is a magnetometer."""
    random = np.random.default_rng(0)
    common, subjects = random.normal(size=(18, 2)), []
    for subject in range(SUBJECTS):
        info = mne.create_info([f"MEG{c}" for c in range(18)], 100.0, ["grad", "grad", "mag"] * 6)
        info["bads"] = ["MEG0", "MEG1"] if subject == 2 else []
        maps = common + 0.3 * random.normal(size=common.shape)
        fields = {
            name: maps @ ([[4], [late]] * BUMPS) + 0.3 * random.normal(size=(18, len(TIMES)))
            for name, late in (("standard", 3), ("deviant", 6))
        }
        subjects.append([mne.EvokedArray(SCALES * x, info, TIMES[0], comment=name) for name, x in fields.items()])
    return subjects


@pytest.fixture(scope="module")
def model(study):
    return SharedICA(2).fit(study)


def test_a_contrast_reads_a_condition_that_the_fit_did_not(study, tmp_path):
    for subject, averages in enumerate(study):
        mne.write_evokeds(tmp_path / f"sub-{subject}_ave.fif", averages)
    results = SharedICA(2, condition="standard").fit(tmp_path).stats(tmp_path, contrast="deviant,standard")
    largest = max(results["contrasts"], key=lambda row: row["effect"])
    assert largest["p_value"] < 0.01
    assert largest["time"] == pytest.approx(0.4, abs=0.03)


def test_amplitudes_of_objects_have_one_unit(study, model):
    results = model.stats(study, contrast="deviant,standard", between=(0.3, 0.5))
    assert {row["unit"] for row in results["amplitudes"] + results["contrasts"]} == {"T/m"}


def test_agreement_window(study, model):
    results = model.stats(study, agreement_window=0.2)
    passing = [row["time"] for row in results["agreement"] if row["r"] > row["chance"]]
    assert -0.1 < min(passing) < 0.15 < 0.35 < max(passing)
    assert np.shape(results.time_courses) == (SUBJECTS, 2, 2 * len(TIMES))


def test_adjust(study, model):
    people = {
        "participant_id": model.summary_["view_names"],
        "group": ["patient", "control"] * (SUBJECTS // 2),
        "age": [20 + 3 * subject for subject in range(SUBJECTS)],
    }
    plain = model.stats(study, participants=people, by="group")["groups"][0]
    adjusted = model.stats(study, participants=people, by="group", adjust="age")["groups"][0]
    assert (plain["adjusted_for"], adjusted["adjusted_for"]) == (None, "age")
    assert adjusted["effect"] != plain["effect"]
