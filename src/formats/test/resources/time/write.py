"""Writes the files of this folder, and in expected.npz what MNE reads from them.

Needs mne, edfio, pybv and eeglabio. Channel Fz of every continuous file counts its samples, in microvolts.
"""

import datetime
import struct
from pathlib import Path

import mne
import numpy as np
from mne._fiff.open import fiff_open

HERE = Path(__file__).parent
RATE = 100.0
expected: dict[str, np.ndarray] = {}


def recording(samples: int = 400) -> mne.io.RawArray:
    count = np.arange(samples)
    trigger = 7.0 * ((count >= 150) & (count < 153)) + 3.0 * (count == 20)
    info = mne.create_info(["Fz", "Cz", "STI 014"], RATE, ["eeg", "eeg", "stim"])
    noise = np.random.default_rng(0).normal(size=samples)
    raw = mne.io.RawArray([count * 1e-6, noise * 1e-5, trigger], info, first_samp=500)
    raw.set_meas_date(datetime.datetime(2020, 1, 1, tzinfo=datetime.timezone.utc))
    return raw.set_annotations(mne.Annotations([1.0, 2.0], [0, 0.5], ["film: start", "BAD_motion"]))


def continuous() -> None:
    recording().save(HERE / "film_raw.fif", overwrite=True)
    for ending in ("edf", "bdf", "vhdr", "set"):
        raw = recording()
        cut = mne.io.RawArray(raw.get_data(), raw.info)
        cut.set_annotations(mne.Annotations([1.0, 2.0], [0, 0.5], raw.annotations.description))
        cut.export(HERE / f"film.{ending}", overwrite=True)
    for name in ("film_raw.fif", "film.edf", "film.bdf", "film.vhdr", "film.set"):
        raw = mne.io.read_raw(HERE / name)
        if name.endswith("vhdr"):
            raw.annotations.rename({"Comment/BAD_motion": "BAD_motion"})
        expected[name] = raw.get_data(["Fz", "Cz"], reject_by_annotation="NaN")
    for rate in (25, 40, 250):
        resampled = recording().resample(rate, method="polyphase")
        expected[f"resampled-{rate}"] = resampled.get_data(["Fz", "Cz"])
    mne.concatenate_raws([recording(), recording()]).save(HERE / "joined_raw.fif", overwrite=True)


def paused() -> None:
    """Each file lacks the samples from 100 to 199, and has the event "late" at sample 300."""
    raw = recording().pick("eeg")
    raw.set_annotations(mne.Annotations([1.0, 3.0], [1.0, 0], ["BAD_ACQ_SKIP", "late"]))
    raw.save(HERE / "paused_raw.fif", buffer_size_sec=1.0, overwrite=True)

    whole = mne.io.RawArray(raw.get_data(), raw.info).set_annotations(mne.Annotations([3.0], [0], ["late"]))
    whole.export(HERE / "paused.edf", overwrite=True)
    edf = (HERE / "paused.edf").read_bytes()
    size = (len(edf) - 1024) // 4
    head = edf[:192] + b"EDF+D" + edf[197:236] + b"3       " + edf[244:1024]
    (HERE / "paused.edf").write_bytes(head + edf[1024 : 1024 + size] + edf[1024 + 2 * size :])

    stored = mne.io.RawArray(np.delete(raw.get_data(), np.s_[100:200], axis=1), raw.info)
    stored.set_annotations(mne.Annotations([0.995, 2.0], [1.0, 0], ["boundary", "late"]))
    stored.export(HERE / "paused.set", overwrite=True)
    stored.export(HERE / "paused.vhdr", overwrite=True)
    (HERE / "paused.vmrk").write_text(
        "Brain Vision Data Exchange Marker File, Version 1.0\n\n[Marker Infos]\n"
        "Mk1=New Segment,,1,1,0,20200101235959500000\n"
        "Mk2=New Segment,,101,1,0,20200102000001500000\n"
        "Mk3=Comment,late,201,1,0\n"
    )


def epochs() -> None:
    """Six trials, each of which holds its index in microvolts."""
    data = np.arange(6)[:, None, None] * np.ones((6, 2, 10)) * 1e-6
    names = {"face/left": 1, "face/right": 2, "house": 5}
    info = mne.create_info(["Fz", "Cz"], RATE, "eeg")

    def of(codes: list[int]) -> mne.EpochsArray:
        events = np.array([[100 * e + 2, 0, code] for e, code in enumerate(codes)])
        return mne.EpochsArray(data, info, events, tmin=-0.02, event_id=names)

    order = [5, 1, 2, 5, 1, 2]
    of(order).save(HERE / "whole-epo.fif", overwrite=True)
    of(order).drop([0]).save(HERE / "lost-first-epo.fif", overwrite=True)
    of(order).drop([3]).save(HERE / "lost-fourth-epo.fif", overwrite=True)
    of([1, 1, 2, 2, 5, 5]).save(HERE / "sorted-epo.fif", overwrite=True)
    of(order).export(HERE / "epochs.set", overwrite=True)
    face, house = of(order)["face"].average(), of(order)["house"].average()
    face.comment, house.comment = "face", "house"
    mne.write_evokeds(HERE / "face-house-ave.fif", [face, house], overwrite=True)
    later = [one.copy().crop(0.0) for one in (house, face)]
    mne.write_evokeds(HERE / "house-face-ave.fif", later, overwrite=True)


def triggers() -> None:
    """A line that starts high, falls in two steps, rises while up, and turns negative."""
    line = np.zeros(400)
    for first, end, code in ((0, 20, 1), (100, 110, 5), (110, 111, 1), (200, 210, 2), (210, 230, 6), (300, 305, -4)):
        line[first:end] = code
    info = mne.create_info(["Fz", "STI 014", "STI101"], RATE, ["eeg", "stim", "stim"])
    raw = mne.io.RawArray([np.arange(400) * 1e-6, np.roll(line, 7), line], info)
    raw.save(HERE / "steps_raw.fif", overwrite=True)
    expected["steps_raw.fif"] = mne.find_events(raw)[:, [0, 2]].astype(float)

    noise = np.random.default_rng(0).normal(size=(2, 400))
    info = mne.create_info(["Fz", "Photo", "Loose"], RATE, ["eeg", "stim", "stim"])
    analogue = [np.arange(400) * 1e-6, 500.0 * (np.arange(400) % 200 >= 170) + 10 * noise[0], 10 * noise[1]]
    mne.io.RawArray(analogue, info).save(HERE / "analogue_raw.fif", overwrite=True)


def projectors() -> None:
    """An idle average reference, and an idle pattern that covers a bad channel and one with a long name."""
    names = ["Fz", "Cz", "Pz", "a very long channel name", "O1", "O2"]
    random = np.random.default_rng(0)
    raw = mne.io.RawArray(1e-5 * random.normal(size=(6, 600)), mne.create_info(names, RATE, "eeg"))
    pattern = {"nrow": 1, "ncol": 4, "row_names": None, "col_names": names[3::-1], "data": np.full((1, 4), 0.5)}
    pattern["data"] *= [1, -1, 0.8, 1.2]
    raw.add_proj(mne.Projection(data=pattern, desc="blink")).set_eeg_reference(projection=True)
    raw.info["bads"] = ["Pz"]
    raw.save(HERE / "projected_raw.fif", overwrite=True)
    stored = mne.io.read_raw(HERE / "projected_raw.fif", preload=True)
    good = [name for name in names if name != "Pz"]
    expected["projected"] = stored.copy().apply_proj().get_data(good)
    expected["projected-part"] = stored.copy().pick(names[:-1]).apply_proj().get_data(good[:-1])
    expected["unprojected"] = stored.get_data(good)


def retagged(source: Path, target: Path, kind: int, replacement: bytes) -> None:
    """Replaces the tags of one kind."""
    stream, _, directory = fiff_open(source)
    stream.close()
    content = source.read_bytes()
    tags = [replacement if tag.kind == kind else content[tag.pos : tag.pos + 16 + tag.size] for tag in directory]
    target.write_bytes(b"".join(tags))


def old_styles() -> None:
    packed = b""
    for offset, scale in ((1e-5, 2e-7), (-3e-6, 5e-8)):
        values = struct.pack(">ff10h", offset, scale, *range(-5, 5))
        packed += struct.pack(">4i", 302, 23, len(values), 0) + values
    retagged(HERE / "face-house-ave.fif", HERE / "packed-ave.fif", 302, packed)
    expected["packed-ave.fif"] = mne.read_evokeds(HERE / "packed-ave.fif")[0].data

    recording(600).pick("eeg").save(
        HERE / "split_raw.fif", buffer_size_sec=1.0, split_size=2**20 + 3500, overwrite=True
    )
    for part in HERE.glob("split_raw*.fif"):
        retagged(part, part, 118, b"")
    expected["split_raw.fif"] = mne.io.read_raw(HERE / "split_raw.fif").get_data(reject_by_annotation="NaN")


if __name__ == "__main__":
    mne.set_log_level("error")
    continuous()
    paused()
    epochs()
    triggers()
    projectors()
    old_styles()
    np.savez_compressed(HERE / "expected.npz", **expected)
