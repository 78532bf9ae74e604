"""Copies one run to the worker's memory, once, and describes it: an array, a data frame, or one of MNE or nibabel."""

import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyshica._errors import InputError, warn
from pyshica._images import affine_code, affine_of, file_of, is_unchanged, structure_of, values_of
from pyshica._memory import MemoryFile
from pyshica._worker import Message

Order = Callable[[], NDArray[np.intp]] | None
"""Gives the order in which a model has an array's channels, if that is not the array's own."""

SAMPLES_FIRST = "samples-by-channels"

# What has to be converted on its way goes in blocks of about this many values.
_BLOCK = 1 << 19
_SUSPECT_WIDTH = 10
_SECONDS = {"sec": 1.0, "msec": 1e-3, "usec": 1e-6}
_LABELS = ("time", "epoch", "condition")
_SAVED_INDEX = re.compile(r"Unnamed: \d+|index|level_0")

_FIFF_UNITS = {6: "M", 107: "V", 112: "T", 201: "T/m"}


def is_a(value: object, module: str, name: str) -> bool:
    """Return whether a value is of an optional library's class, and import nothing: its owner would have."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def is_recording(value: object) -> bool:
    """Return whether this is a path, or an object that can only be one recording."""
    return (
        isinstance(value, str | os.PathLike)
        or hasattr(value, "columns")
        or hasattr(value, "ch_names")
        or is_a(value, "nibabel.filebasedimages", "FileBasedImage")
        or is_a(value, "nilearn.surface", "SurfaceImage")
    )


class _Hemispheres(NamedTuple):
    """Two GIFTI images that are one run."""

    left: Any
    right: Any


def with_paired_hemispheres(runs: Sequence[Any]) -> list[Any]:
    """Return a view's runs, with GIFTI images of the left and the right side as one, if it has as many of each."""
    sides = [structure_of(run) if is_a(run, "nibabel.gifti", "GiftiImage") else "" for run in runs]
    left = [run for run, side in zip(runs, sides, strict=True) if side.endswith("Left")]
    right = [run for run, side in zip(runs, sides, strict=True) if side.endswith("Right")]
    return list(map(_Hemispheres, left, right)) if 2 * len(left) == 2 * len(right) == len(runs) else list(runs)


def are_averages(value: object) -> bool:
    """Return whether this is an Evoked, or a list of them: the conditions of one recording, as in a file."""
    listed = value if isinstance(value, list | tuple) and value else [value]
    return all(is_a(one, "mne.evoked", "Evoked") for one in listed)


class RunWriter:
    """Writes runs one after another, and returns for each what the worker needs to read it.

    Attributes:
        infos: what places maps on each run's channels: MNE's Info, or nilearn's meshes by their sides
        fileless: the names of the images that have no file, and so no confounds
    """

    def __init__(self, memory: MemoryFile, layout: str | None) -> None:
        self._memory = memory
        self._layout = layout
        self._uses: Counter[Path] = Counter()
        self.infos: list[Any] = []
        self.fileless: list[str] = []

    def write(self, run: Any, name: str, order: Order = None) -> Message:
        """Take the name for messages, and the order in which the model has an array's channels."""
        if isinstance(run, np.ndarray):
            described = self._array(run, name, order)
        elif isinstance(run, str | os.PathLike):
            return {"path": os.fspath(run)}
        elif is_a(run, "mne.io", "BaseRaw"):
            described = self._raw(run)
        elif is_a(run, "mne.epochs", "BaseEpochs"):
            described = self._epochs(run, name)
        elif are_averages(run):
            described = self._averages(run if isinstance(run, list | tuple) else [run], name)
        elif is_a(run, "nibabel.gifti", "GiftiImage") or isinstance(run, _Hemispheres):
            sides = run if isinstance(run, _Hemispheres) else [run]
            described = {**self._gifti(sides, name), **self._beside(sides[0], name)}
        elif is_a(run, "nilearn.surface", "SurfaceImage"):
            self.infos.append(run.mesh.parts)
            parts = [(f"Cortex{side.title()}", part) for side, part in sorted(run.data.parts.items())]
            described = {**self._surfaces(parts, name), **self._beside(run, name)}
        elif is_a(run, "nibabel.cifti2", "Cifti2Image"):
            described = {**self._cifti(run, name), **self._beside(run, name)}
        elif is_a(run, "nibabel.filebasedimages", "FileBasedImage"):
            if (file := file_of(run)) is not None and is_unchanged(run, file):
                return {"path": str(file)}
            described = {**self._volume(run, name), **self._beside(run, name)}
        elif hasattr(run, "columns") and not self._has_channels_in_rows(run, name):
            described = self._frame(run, name) if order is None else self._frame(_in_order(run, order()), name)
        else:
            described = self._array(_as_array(run, name), name, order)
        return {"name": name, **described}

    def _array(self, array: NDArray[Any], name: str, find_order: Order) -> Message:
        order = None if find_order is None else find_order()
        _require_matrix(array, name)
        by_channel = array.T if self._layout == SAMPLES_FIRST else array
        channels, samples = by_channel.shape
        if self._layout is None and channels >= _SUSPECT_WIDTH * samples:
            warn(
                f"The arrays were taken as {channels} channels by {samples} samples. Give"
                f" `layout={SAMPLES_FIRST!r}` if they are transposed, or `layout='channels-by-samples'` if not."
            )
        if order is not None and len(order) != channels:
            order = None  # The engine words the refusal.
        if np.ma.is_masked(by_channel):
            return self._masked(by_channel, order)
        if order is not None:
            return self._store(_blocks(by_channel, order), array.dtype, channels, samples, samples_first=False)
        return self._matrix(np.asarray(by_channel))

    def _masked(self, by_channel: Any, order: NDArray[np.intp] | None) -> Message:
        """A channel that is masked throughout is empty. Any other masked value makes its sample missing."""
        mask = np.ma.getmaskarray(by_channel)
        missing = np.flatnonzero(mask[~mask.all(axis=1)].any(axis=0))
        kind = by_channel.dtype if by_channel.dtype.kind == "f" else np.dtype(np.float64)
        blocks = (np.ma.filled(block.astype(kind), np.nan) for block in _blocks(by_channel, order))
        events = [{"name": "BAD_masked", "onset": first, "duration": end - first} for first, end in spans(missing)]
        return {**self._store(blocks, kind, *by_channel.shape, samples_first=False), "events": events}

    def _matrix(self, by_channel: NDArray[Any]) -> Message:
        samples_first = abs(by_channel.strides[0]) < abs(by_channel.strides[1])
        blocks = _blocks(by_channel.T if samples_first else by_channel)
        return self._store(blocks, by_channel.dtype, *by_channel.shape, samples_first=samples_first)

    def _raw(self, raw: Any) -> Message:
        rate, channels, samples = raw.info["sfreq"], len(raw.ch_names), int(raw.n_times)
        step = max(1, _BLOCK // channels)
        blocks = (raw.get_data(start=first, stop=min(first + step, samples)).T for first in range(0, samples, step))
        notes = raw.annotations
        events = [
            {"name": str(text), "onset": float((onset - raw.first_time) * rate), "duration": float(duration * rate)}
            for text, onset, duration in zip(notes.description, notes.onset, notes.duration, strict=True)
        ]
        stored = self._store(blocks, np.dtype(np.float64), channels, samples, samples_first=True)
        return {**stored, **self._sensors(raw), "events": events, "high_pass": float(raw.info["highpass"] or 0)}

    def _epochs(self, epochs: Any, name: str) -> Message:
        epochs.drop_bad(verbose="error")
        count, channels, samples = len(epochs), len(epochs.ch_names), len(epochs.times)
        if count == 0:
            raise InputError(f"{name} has no epochs: all were dropped. Leave this subject out.")
        step = max(1, _BLOCK // (channels * samples))
        blocks = (
            epochs.get_data(item=slice(first, first + step), verbose="error").transpose(0, 2, 1)
            for first in range(0, count, step)
        )
        conditions = {code: condition for condition, code in reversed(epochs.event_id.items())}
        ignored = [event for event, reasons in enumerate(epochs.drop_log) if tuple(reasons) == ("IGNORED",)]
        listed = [
            {"condition": conditions.get(code, str(code)), "code": code, "trial": int(index)}
            for code, index in zip(epochs.events[:, 2].tolist(), epochs.selection, strict=True)
        ]
        stored = self._store(blocks, np.dtype(np.float64), channels, count * samples, samples_first=True)
        log = {"events": len(epochs.drop_log), "ignored": ignored}
        return {**stored, **self._sensors(epochs), "epochs": listed, "drop_log": log, "start": float(epochs.times[0])}

    def _averages(self, averages: Sequence[Any], name: str) -> Message:
        listed = []
        for place, one in enumerate(averages, 1 if len(averages) > 1 else 0):
            _require_matrix(one.data, name)
            if any(one.info[key] != averages[0].info[key] for key in ("ch_names", "bads", "sfreq")):
                raise InputError(f"The averages of {name} differ in channels, bad channels or rate. Make them alike.")
            average = {"condition": one.comment or "", "code": place, "trial": 0}
            described = {"name": name, "average": average, "start": float(one.times[0])}
            listed.append({**described, **self._matrix(one.data), **self._sensors(one)})
            if listed[-1]["projectors"] != listed[0]["projectors"]:
                raise InputError(f"The averages of {name} differ in their projectors. Give each the same ones.")
        return {"averages": listed}

    def _has_channels_in_rows(self, frame: Any, name: str) -> bool:
        if self._layout is not None:
            return self._layout != SAMPLES_FIRST
        wide = frame.shape[1] > frame.shape[0] and not any(isinstance(column, str) for column in frame.columns)
        if wide:
            warn(f"{name} is wide and its columns have no names, so its rows were taken as channels. Give `layout`.")
        return wide

    def _frame(self, frame: Any, name: str) -> Message:
        if not is_a(frame, "pandas", "DataFrame"):
            array = _as_array(frame, name)
            _require_matrix(array, name)
            return {**self._matrix(array.T), "described": [{"name": str(column)} for column in frame.columns]}
        titles = [str(column) for column in frame.columns]
        kept = [i for i, title in enumerate(titles) if title.lower() not in _LABELS]
        types = frame.dtypes.to_numpy()[kept]
        for i, kind in zip(kept, types, strict=True):
            if kind.kind not in "fiu":
                raise InputError(f"The column {titles[i]!r} of {name} holds {kind}, not numbers. Drop that column.")
            if _SAVED_INDEX.fullmatch(titles[i]):
                raise InputError(f"The column {titles[i]!r} of {name} is an index, not a channel. Drop that column.")
        if not kept or frame.empty:
            raise InputError(f"{name} is empty. Give a frame with a column for each channel and a row for each sample.")
        kind = np.dtype(np.float32 if all(one == np.float32 for one in types) else np.float64)
        step = max(1, _BLOCK // len(frame))
        blocks = (
            frame.iloc[:, kept[first : first + step]].to_numpy(kind, na_value=np.nan).T
            for first in range(0, len(kept), step)
        )
        stored = self._store(blocks, kind, len(kept), len(frame), samples_first=False)
        named = list(frame.columns[kept]) != list(range(len(kept)))
        return {**stored, **_row_times(frame), "described": [{"name": titles[i]} for i in kept] if named else []}

    def _beside(self, image: Any, name: str) -> Message:
        """The engine seeks side files beside a run's name. It tells runs apart by name too, so each use adds a dot."""
        file = file_of(image)
        if file is None:
            self.fileless.append(name)
            return {}
        self._uses[file] += 1
        return {"name": f"{file.parent}/{'./' * self._uses[file]}{file.name}"}

    def _gifti(self, sides: Sequence[Any], name: str) -> Message:
        if not all(side.darrays and len({array.data.shape for array in side.darrays}) == 1 for side in sides):
            raise InputError(f"{name} holds no frames, or arrays of different shapes. Give a GIFTI time series.")
        return self._surfaces(
            [(structure_of(side), np.column_stack([array.data for array in side.darrays])) for side in sides], name
        )

    def _surfaces(self, parts: Sequence[tuple[str, NDArray[Any]]], name: str) -> Message:
        """Take the structure and the vertices x samples of each side, the left one first."""
        for _, part in parts:
            _require_matrix(part, name)
        if len({part.shape[1] for _, part in parts}) > 1:
            raise InputError(f"The hemispheres of {name} differ in length. Give them the same frames.")
        blocks = (block for _, part in parts for block in _blocks(part))
        kind, vertices = np.result_type(*(part for _, part in parts)), sum(len(part) for _, part in parts)
        stored = self._store(blocks, kind, vertices, parts[0][1].shape[1], samples_first=False)
        return {**stored, "surfaces": [{"structure": structure, "vertices": len(part)} for structure, part in parts]}

    def _volume(self, image: Any, name: str) -> Message:
        values = np.asanyarray(values_of(image))
        if values.ndim != 4 or values.dtype.kind not in "fiu":
            raise InputError(
                f"{name} has the shape {values.shape} and the type {values.dtype}. Give a 4-D image of real numbers"
                " for each run, and a mask as `mask`."
            )
        header = image.header
        length, time = header.get_xyzt_units() if hasattr(header, "get_xyzt_units") else ("mm", "")
        interval = float(str(np.float32(header.get_zooms()[3]))) * _SECONDS.get(time, 0)
        grid = {
            "shape": values.shape[:3],
            "affine": affine_of(image).ravel().tolist(),
            "affine_code": affine_code(image),
            "unit_code": ("unknown", "meter", "mm", "micron").index(length),
        }
        stored = self._store(_blocks(values.T), values.dtype, values[..., 0].size, values.shape[3], samples_first=True)
        return {**stored, "grid": grid, "rate": 1 / interval if interval > 0 else None}

    def _cifti(self, image: Any, name: str) -> Message:
        time, brain = image.header.get_axis(0), image.header.get_axis(image.ndim - 1)
        parcels = is_a(brain, "nibabel.cifti2", "ParcelsAxis")
        if image.ndim != 2 or not (parcels or is_a(brain, "nibabel.cifti2", "BrainModelAxis")):
            raise InputError(f"{name} is not a CIFTI-2 time series. Give a dtseries or a ptseries.")
        return {
            **self._matrix(np.asanyarray(values_of(image)).T),
            "cifti": image.header.get_index_map(1).to_xml().decode(),
            "rate": 1 / time.step if getattr(time, "unit", "") == "SECOND" and time.step > 0 else None,
            "described": [{"name": str(parcel)} for parcel in brain.name] if parcels else [],
        }

    def _sensors(self, recording: Any) -> Message:
        self.infos.append(recording.info)
        return _sensors(recording)

    def _store(
        self, blocks: Iterable[NDArray[Any]], kind: np.dtype[Any], channels: int, samples: int, *, samples_first: bool
    ) -> Message:
        kind = np.dtype(np.float64) if kind.itemsize > 8 else kind.newbyteorder("=")
        offset = self._memory.size
        for block in blocks:
            self._memory.append(np.ascontiguousarray(block.astype(kind, casting="same_kind", copy=False)))
        return {
            "offset": offset,
            "type": kind.name,
            "channels": channels,
            "samples": samples,
            "samples_first": samples_first,
        }


def spans(indices: NDArray[np.intp]) -> list[tuple[int, int]]:
    """Return rising indices as stretches, each with its first index and the one after its last."""
    if len(indices) == 0:
        return []
    breaks = np.flatnonzero(np.diff(indices) > 1)
    firsts, lasts = indices[np.append(0, breaks + 1)], indices[np.append(breaks, -1)]
    return list(zip(firsts.tolist(), (lasts + 1).tolist(), strict=True))


def _blocks(array: NDArray[Any], order: NDArray[np.intp] | None = None) -> Iterator[NDArray[Any]]:
    step = max(1, _BLOCK // array[0].size)
    for first in range(0, len(array), step):
        yield array[first : first + step] if order is None else array[order[first : first + step]]


def _in_order(frame: Any, order: NDArray[np.intp]) -> Any:
    """Return a frame of voxels with its columns in a model's order. Columns of labels come last."""
    voxels = [i for i, title in enumerate(frame.columns) if str(title).lower() not in _LABELS]
    if len(voxels) != len(order):
        return frame  # The engine words the refusal.
    columns = [*np.take(voxels, order).tolist(), *sorted(set(range(frame.shape[1])).difference(voxels))]
    return getattr(frame, "iloc", frame)[:, columns]


def _as_array(run: Any, name: str) -> NDArray[Any]:
    try:
        return np.asarray(run)
    except ValueError as ragged:
        raise InputError(f"{name} has rows of different lengths. Give a matrix for each view.") from ragged


def _require_matrix(array: NDArray[Any], name: str) -> None:
    if array.ndim != 2 or array.dtype.kind not in "fiu" or array.size == 0:
        raise InputError(
            f"{name} has the shape {array.shape} and the type {array.dtype}. Give a matrix of real numbers for each"
            " view, or a list of them for its runs."
        )


def _sensors(recording: Any) -> Message:
    info, described = recording.info, []
    for channel, kind in zip(info["chs"], recording.get_channel_types(), strict=True):
        place = channel["loc"][:3]
        described.append(
            {
                "name": channel["ch_name"],
                "type": "fnirs" if kind.startswith(("fnirs", "hbo", "hbr")) else "eeg" if kind == "csd" else kind,
                "unit": _FIFF_UNITS.get(int(channel["unit"])),
                "bad": channel["ch_name"] in info["bads"],
                "position": place.tolist() if np.isfinite(place).all() and place.any() else None,
            }
        )
    projectors = [_projector(projector, info["ch_names"]) for projector in info["projs"]]
    return {"described": described, "rate": float(info["sfreq"]), "projectors": projectors}


def _projector(projector: Any, channels: Sequence[str]) -> Message:
    """Return a projector with a weight for each channel, which is 0 for those that it does not name."""
    named = [dict(zip(projector["data"]["col_names"], row, strict=True)) for row in projector["data"]["data"].tolist()]
    return {
        "name": str(projector["desc"]),
        "kind": int(projector["kind"]),
        "active": bool(projector["active"]),
        "vectors": [{"weights": [weights.get(channel, 0.0) for channel in channels]} for weights in named],
    }


def _row_times(frame: Any) -> Message:
    """Return the times, conditions and trials that a frame's columns or index hold, as MNE's frames do."""
    labels = {str(title).lower(): frame.index.get_level_values(i) for i, title in enumerate(frame.index.names)}
    labels |= {str(title).lower(): frame[title] for title in frame.columns if str(title).lower() in _LABELS}
    clock = labels.get("time", frame.index if frame.index.dtype.kind in "mM" else None)
    if clock is None:
        return {}
    times = np.asarray(getattr(clock, "values", clock))
    if times.dtype.kind in "mM":
        times = (times - times[0] if times.dtype.kind == "M" else times) / np.timedelta64(1, "s")
    times = times.astype(float)
    described: Message = {"times": np.where(np.isfinite(times), times, None).tolist()}  # type: ignore[call-overload]
    if "condition" in labels:
        described["conditions"] = list(map(str, labels["condition"]))
    if "epoch" in labels and labels["epoch"].dtype.kind in "iu":
        described["trials"] = np.asarray(labels["epoch"])[np.append(True, np.diff(times) < 0)].tolist()
    return described
