"""Maps carry what MNE's inverse needs, whether they come as objects or as the command's FIF files."""

import subprocess
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pytest
from mne._fiff.proj import make_projector
from mne.io.constants import FIFF
from mne.minimum_norm.inverse import _check_reference

from pyshica import InputError, SharedICA, ShicaWarning
from pyshica._worker import _command
from simulated import P, wide

MEG = [f"MEG {c}" for c in range(6)]
EEG = ["Fz", "Cz", "Pz", "Oz", "C3", "an electrode: the long one"]
REFERENCES = ["REF 0", "REF 1"]
NAMES = REFERENCES + MEG + EEG
HEAD = mne.make_sphere_model((0, 0, 0), None)

mne.set_log_level("error")


def recording(subject: int, samples: Any) -> Any:
    """Return compensated MEG and EEG, with a head position, a projector and bad channels of the subject's own."""
    random = np.random.default_rng(subject)
    info = mne.create_info(NAMES, 100.0, ["ref_meg"] * 2 + ["mag"] * 6 + ["eeg"] * 6)
    places = random.normal(size=(len(NAMES), 3))
    places *= 0.1 / np.linalg.norm(places, axis=1, keepdims=True)
    for c, channel in enumerate(info["chs"]):
        channel["cal"] = 2.0**-c
        if c < 8:
            channel["loc"][:] = [*places[c], *np.eye(3).ravel()]
            channel["coil_type"] = FIFF.FIFFV_COIL_CTF_GRAD + (3 << 16) if c > 1 else FIFF.FIFFV_COIL_CTF_REF_MAG
    weights = {"nrow": 6, "ncol": 2, "row_names": MEG, "col_names": REFERENCES, "data": random.normal(size=(6, 2))}
    grade = {"kind": 3, "ctfkind": 0x47334252, "save_calibrated": False, "data": weights}
    scales = np.array([channel["cal"] for channel in info["chs"]])
    with info._unlock():
        info["comps"] = [{**grade, "rowcals": scales[2:8], "colcals": 1 / scales[:2]}]
        filtered = {"sss_info": {"in_order": 8, "nfree": 5}, "max_st": {}, "sss_ctc": {}, "sss_cal": {}}
        info["proc_history"] = [{"experimenter": "PRIVATE", "max_info": filtered}]
    info["dev_head_t"] = mne.transforms.Transform("meg", "head", mne.transforms.translation(0, 0, subject / 512))
    info["subject_info"], info["description"] = {"last_name": "PRIVATE"}, "PRIVATE"

    raw = mne.io.RawArray(samples * np.repeat([1e-13, 1e-5], [8, 6])[:, None], info).set_meas_date(1e9)
    raw.set_montage(mne.channels.make_dig_montage(dict(zip(EEG, places[8:], strict=True)), coord_frame="head"))
    raw.info["bads"] = [MEG[subject], EEG[subject]]
    pattern = {"nrow": 1, "ncol": 6, "row_names": None, "col_names": MEG, "data": random.normal(size=(1, 6))}
    return raw.add_proj(mne.Projection(data=pattern, desc="heart")).set_eeg_reference(projection=True)


@pytest.fixture(scope="module")
def raws() -> list[Any]:
    return [recording(i, view) for i, view in enumerate(wide(len(NAMES), 1000)[:3])]


@pytest.fixture
def files(raws: list[Any], tmp_path: Path) -> list[Path]:
    paths = [tmp_path / name for name in ("s0_raw.fif", "s1_raw.fif.gz", "s2_raw.fif")]
    for raw, path in zip(raws, paths, strict=True):
        raw.save(path, buffer_size_sec=1, split_size=2**20 + 30_000 if path == paths[2] else "2GB")
    assert (tmp_path / "s2_raw-1.fif").exists()
    return paths


def field(info: Any) -> Any:
    """Return what a dipole puts on the good MEG channels, by way of the head's position and the compensation."""
    dipole = mne.Dipole([0], [[0.02, 0.01, 0.03]], [1], np.array([[0, 1.0, 0]]), [1])
    meg = mne.pick_info(info, mne.pick_types(info, meg=True, ref_meg=True))
    return mne.make_forward_dipole(dipole, HEAD, meg)[0]["sol"]["data"]


def assert_describes(maps: Any, raw: Any, weights: Any, active: bool = True) -> None:
    good = [name for name in MEG + EEG if name not in raw.info["bads"]]
    assert maps.ch_names == good + REFERENCES
    np.testing.assert_allclose(maps.data, np.pad(weights, ((0, 2), (0, 0))), rtol=1e-6)
    np.testing.assert_array_equal(maps.times, range(P))
    np.testing.assert_allclose(field(maps.info), field(raw.info), rtol=1e-4)
    np.testing.assert_allclose(*([point["r"] for point in one.info["dig"]] for one in (maps, raw)), atol=1e-7)
    assert maps.info["proc_history"][0]["max_info"]["sss_info"]["nfree"] == 5
    assert [one["active"] for one in maps.info["projs"]] == [active] * 2
    _check_reference(maps)
    projectors = [make_projector(one.info["projs"], good)[0] for one in (maps, raw)]
    np.testing.assert_allclose(*projectors, atol=1e-6)
    removed = (weights - projectors[0] @ weights) / np.abs(weights).max(axis=1, keepdims=True)
    assert np.allclose(removed, 0, atol=1e-3) == active


@pytest.mark.parametrize("projectors", ["apply", "ignore"])
def test_a_subjects_maps_have_its_own_info(raws: list[Any], files: list[Path], projectors: str) -> None:
    for study in raws, files:
        model = SharedICA(P, method="j", projectors=projectors).fit(study)
        assert_describes(model.maps_as_evoked(1), raws[1], model.mixing_[1], projectors == "apply")
    assert not any(one["active"] for one in raws[1].info["projs"])


def test_a_loaded_model_asks_for_the_recording(raws: list[Any], files: list[Path], tmp_path: Path) -> None:
    SharedICA(P, method="j").fit(raws).save(tmp_path / "model.npz")
    model = SharedICA.load(tmp_path / "model.npz")
    for info in raws[2], raws[2].info, files[2]:
        assert_describes(model.maps_as_evoked(2, info), raws[2], model.mixing_[2])
    with pytest.raises(InputError, match="Give `info`"):
        model.maps_as_evoked(2)
    with pytest.raises(InputError, match="lacks some of the 10 channels"):
        model.maps_as_evoked(2, raws[2].copy().pick("eeg"))


def test_no_subject_gets_the_info_of_another(raws: list[Any], files: list[Path]) -> None:
    averages = [[mne.EvokedArray(raw.get_data(), raw.info, comment=name) for name in "ab"] for raw in raws]
    for study in [[raw, raw] for raw in raws], averages:
        model = SharedICA(P, method="j").fit(study)
        assert_describes(model.maps_as_evoked(1), raws[1], model.mixing_[1])
    model = SharedICA(P, method="j").fit([files[0], *raws[1:]])
    with pytest.warns(ShicaWarning, match="does not know the Info"):
        assert not model.maps_as_evoked(1).info["projs"]


def test_a_file_that_is_gone_gives_a_warning(files: list[Path]) -> None:
    model = SharedICA(P, method="j").fit(files)
    files[0].unlink()
    with pytest.warns(ShicaWarning, match="s0_raw.fif is gone"):
        assert not model.maps_as_evoked(0).info["projs"]


def test_the_group_keeps_only_what_all_have(raws: list[Any], files: list[Path]) -> None:
    for study in raws, files:
        group = SharedICA(P, method="j").fit(study).maps_as_evoked()
        (average,) = group.info["projs"]
        assert sorted(average["data"]["col_names"]) == sorted(EEG)
        assert group.info["bads"] == []


def test_channels_that_say_nothing_are_bad(raws: list[Any]) -> None:
    study = [raws[0].copy().apply_function(lambda x: 0 * x, "C3"), *raws[1:]]
    model = SharedICA(P, method="j", projectors="ignore", pick=["eeg", "Fz"]).fit(study)
    assert model.maps_as_evoked(0).info["bads"] == ["Fz", "C3"]


def test_the_command_writes_fif_without_personal_data(raws: list[Any], files: list[Path], tmp_path: Path) -> None:
    out = tmp_path / "out"
    arguments = ["fit", *files, "--method", "j", "--components", str(P), "--maps", "--out", out]
    subprocess.run([*_command(), *arguments], check=True, capture_output=True)
    written = sorted(out.glob("maps/*-ave.fif"))
    assert len(list(out.glob("maps/*.csv"))) == len(raws) + 1
    for file, raw, weights in zip(written, raws, SharedICA.load(out).mixing_, strict=True):
        (maps,) = mne.read_evokeds(file)
        assert_describes(maps, raw, weights)
        assert b"PRIVATE" not in file.read_bytes()
        assert maps.info["meas_date"] is None
