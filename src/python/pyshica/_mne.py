"""Takes MNE's Raw, Epochs and Evoked through one subject's filters, sample by sample, as MNE's ICA does."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyshica._errors import InputError, warn
from pyshica._runs import is_a

Array = NDArray[np.float64]

_BLOCK = 1 << 19


class Operator(NamedTuple):
    """One subject's part of a model, for one recording."""

    filters: Array
    """p x channels"""
    back: Array
    """channels x p"""
    places: Sequence[int]
    """Where the recording has each channel, or -1. It is empty if the model's channels have no names."""
    names: Sequence[str]
    applies_projectors: bool


def require_instance(inst: object) -> None:
    """Refuse anything but the three."""
    if not (_is_raw(inst) or _is_epochs(inst) or is_a(inst, "mne.evoked", "Evoked")):
        raise InputError(
            f"`inst` is a {type(inst).__name__}. Give one of MNE's Raw, Epochs and Evoked, or call transform_each."
        )


def as_sources(inst: Any, operator: Operator, high_pass: float | None, low_pass: float | None) -> Any:
    """Return an object like ``inst`` whose channels are the components."""
    import mne

    picks, filters, _ = _on_channels(inst, operator)
    info = mne.create_info([f"ICA{a:03}" for a in range(len(filters))], inst.info["sfreq"], "misc")
    with info._unlock():
        for key in ("meas_date", "highpass", "lowpass", "line_freq", "subject_info", "description"):
            info[key] = inst.info[key]
    if _is_raw(inst):
        values = np.hstack(
            [filters @ inst.get_data(picks, part.start, part.stop) for part in _parts(inst.n_times, len(picks))]
        )
        return _as_raw(values, info, inst, high_pass, low_pass)
    out = inst.copy()
    if _is_epochs(inst):
        out.load_data()
        out._data = filters @ out._data[:, picks]
        out.picks, out.reject, out.flat = np.arange(len(filters)), None, None
        out._channel_type_idx = mne.channel_indices_by_type(info)
    else:
        out.data = filters @ inst.data[picks]
        out.picks = None
    out.info, out._projector = info, None
    return out


def project(inst: Any, operator: Operator) -> Any:
    """Replace the model's channels of ``inst`` by what the operator keeps of them."""
    picks, filters, back = _on_channels(inst, operator)
    data = inst.load_data()._data if _is_raw(inst) or _is_epochs(inst) else inst.data
    for one in data if data.ndim == 3 else [data]:
        for part in _parts(one.shape[1], len(picks)):
            one[picks, part] = back @ (filters @ one[picks, part])
    return inst


def _as_raw(values: Array, info: Any, raw: Any, high_pass: float | None, low_pass: float | None) -> Any:
    import mne

    finite = np.isfinite(values).all(axis=0)
    values -= values.mean(axis=1, where=finite, keepdims=True)
    values[:, ~finite] = 0
    out = mne.io.RawArray(values, info, first_samp=raw.first_samp, verbose="error")
    # set_annotations would count undated onsets from the first sample once more.
    out._annotations = raw.annotations.copy()
    above = high_pass if high_pass and high_pass > info["highpass"] else None
    below = low_pass if low_pass and low_pass < info["lowpass"] else None
    if above or below:
        out.filter(above, below, picks="all", verbose="error")
    out._data[:, ~finite] = np.nan
    return out


def _on_channels(inst: Any, operator: Operator) -> tuple[NDArray[np.intp], Array, Array]:
    """Return the channels of ``inst`` that the model uses, and the filters and the way back on those."""
    import mne

    used = operator.filters.any(axis=0)
    places = np.array(operator.places or _unnamed(inst, len(used)), dtype=np.intp)
    if lacking := [operator.names[c] for c in np.flatnonzero(used & (places < 0)).tolist()]:
        raise InputError(f"`inst` lacks {', '.join(lacking)}, which the model uses. Give this subject's channels.")
    picks, filters = places[used], operator.filters[:, used]
    if bad := [inst.ch_names[c] for c in picks if inst.ch_names[c] in inst.info["bads"]]:
        warn(f"The model uses {', '.join(bad)}, which `inst` marks as bad. Interpolate bad channels first.")
    if operator.applies_projectors and not all(projector["active"] for projector in inst.info["projs"]):
        info = mne.pick_info(inst.info, picks, verbose="error")
        filters = filters @ mne.EvokedArray(np.eye(len(picks)), info, verbose="error").apply_proj(verbose="error").data
    return picks, filters, operator.back[used]


def _unnamed(inst: Any, count: int) -> Sequence[int]:
    """A model of arrays takes all the channels in order, or else the good ones that record the brain."""
    if len(inst.ch_names) == count:
        return range(count)
    import mne

    brain = dict.fromkeys(("meg", "eeg", "csd", "seeg", "ecog", "dbs", "fnirs"), True)
    picks: list[int] = mne.pick_types(inst.info, ref_meg=False, **brain).tolist()
    if len(picks) != count:
        raise InputError(
            f"`inst` has {len(picks)} good brain channels, but the model has {count} for this subject, without names."
            " Pick the channels that it was fitted to."
        )
    return picks


def _parts(samples: int, channels: int) -> Iterator[slice]:
    step = max(1, _BLOCK // channels)
    return (slice(first, min(first + step, samples)) for first in range(0, samples, step))


def _is_raw(inst: object) -> bool:
    return is_a(inst, "mne.io", "BaseRaw")


def _is_epochs(inst: object) -> bool:
    return is_a(inst, "mne.epochs", "BaseEpochs")
