"""Gives maps back as the objects of MNE and nibabel, and puts voxels in nilearn's order."""

import io
import json
import os
from collections import ChainMap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyshica._errors import InputError, warn
from pyshica._worker import Message

_AVERAGE_REFERENCE = 10
_HEAD_RADIUS = 0.095
_MNE_TYPES = {"fnirs": "misc"}


def voxel_orders(model: bytes) -> dict[int, NDArray[np.intp]]:
    """Return for each view of voxels its channels in nilearn's order, z fastest. The model file has x fastest."""
    orders: dict[int, NDArray[np.intp]] = {}
    with np.load(io.BytesIO(model)) as saved:
        for k, space in enumerate(json.loads(saved["manifest.json"]).get("spaces", [])):
            if space["kind"] == "voxels":
                places = np.unravel_index(saved[f"voxels_{k}"].astype(np.intp), space["shape"], order="F")
                orders |= dict.fromkeys(space["views"], np.lexsort(places[::-1]))
    return orders


def load_image(path: str) -> Any:
    """Return an image that no longer needs its file."""
    import nibabel

    image = nibabel.load(path)
    return type(image).from_bytes(image.to_bytes())


def load_maps(path: str, meshes: Sequence[Mapping[str, Any]] = ()) -> Any:
    """Return the image of a file of maps; with a left hemisphere's, the right one's too.

    Surfaces come as nilearn's SurfaceImage on the first of the meshes that fits, or else as GIFTI images.
    """
    file = Path(path)
    right = file.with_name(file.name.replace("_hemi-L", "_hemi-R"))
    images = [load_image(str(one)) for one in dict.fromkeys([file, right])]
    if file.suffix == ".gii":
        parts = [np.column_stack([array.data for array in image.darrays]) for image in images]
        for mesh in meshes:
            if [mesh[side].n_vertices for side in sorted(mesh)] == list(map(len, parts)):
                from nilearn.surface import SurfaceImage

                return SurfaceImage(mesh, dict(zip(sorted(mesh), parts, strict=True)))
    return images[0] if len(images) == 1 else tuple(images)


def evoked(weights: NDArray[np.float64], maps: Message, own: Any, title: str) -> Any:
    """Return maps, channels x p, as an Evoked with component a at a seconds, and all that MNE's inverse needs.

    Args:
        maps: the channels' names, and whether the fit applied projectors
        own: the Info of the maps' recording, the recording itself, or the path of its FIF file
    """
    import mne

    info = _info_of(own)
    names = maps["names"] or (info["ch_names"] if len(info["ch_names"]) == len(weights) else [])
    if not names or not set(names) <= set(info["ch_names"]):
        raise InputError(f"`info` lacks some of the {len(weights)} channels of {title}. Give that of its recording.")
    # A forward model compensates its fields as the data were, for which it needs the reference sensors.
    needed = {name for one in info["comps"] if info.compensation_grade for name in one["data"]["col_names"]}
    references = [name for name in info["ch_names"] if name in needed and name not in names]
    info = mne.pick_info(info, [info["ch_names"].index(name) for name in names + references], verbose="error")
    with info._unlock():
        info["sfreq"] = 1.0
    # A channel that the fit could not use is zero in every map, which an inverse must not take for a measurement.
    info["bads"] = [name for name, row in zip(names, weights, strict=True) if name in info["bads"] or not row.any()]
    for projector in info["projs"]:
        projector["active"] = projector["active"] or maps["projected"]
    return mne.EvokedArray(np.pad(weights, ((0, len(references)), (0, 0))), info, comment=title, verbose="error")


def subject_evoked(
    weights: NDArray[np.float64],
    maps: Message,
    own: Any,
    infos: Sequence[Any],
    sensors: Mapping[str, Message],
    name: str,
) -> Any:
    """Return a subject's maps with its own Info or FIF file. Without either, the study's sensors are only placed."""
    fif = sensors.get(name, {}).get("fif")
    if fif:
        own = _info_of(fif) if Path(fif).exists() else None
    if own is not None and set(maps["names"]) <= set(own["ch_names"]):
        return evoked(weights, maps, own, name)
    info = _sensors_alone(maps["names"], infos, sensors)
    if fif or infos:
        cause = f"{fif} is gone" if fif and own is None else f"The model does not know the Info of {name}"
        warn(f"{cause}, so the maps lack the subject's projectors and head position. For MNE's inverse, give `info`.")
    return evoked(weights, maps, info, name)


def group_evoked(
    weights: NDArray[np.float64], maps: Message, infos: Sequence[Any], sensors: Mapping[str, Message]
) -> Any:
    """Return the group's maps on the sensors of the first subject who has them all, with the projectors of everyone."""
    files = [view["fif"] for view in sensors.values() if view["fif"]]
    infos = [*infos, *(_info_of(file) for file in files if Path(file).exists())]
    info = _sensors_alone(maps["names"], infos, sensors)
    first = infos[0]["projs"] if infos else []
    with info._unlock():
        info["projs"] = [one for one in first if all(one in other["projs"] for other in infos)]
    group = evoked(weights, maps, info, "group")
    # Average references differ where bad channels do, so the group's channels need one of their own.
    if infos and all(map(_has_average_reference, infos)) and "eeg" in group and not _has_average_reference(group.info):
        group.set_eeg_reference(projection=True, verbose="error")
    return group


def _has_average_reference(info: Any) -> bool:
    return any(projector["kind"] == _AVERAGE_REFERENCE for projector in info["projs"])


def _info_of(recording: Any) -> Any:
    import mne

    if isinstance(recording, str | os.PathLike):
        return mne.io.read_info(recording, verbose="error")
    info = getattr(recording, "info", recording)
    if not isinstance(info, mne.Info):
        raise InputError(f"`info` cannot be a {type(info).__name__}. Give MNE's Info, a recording, or a FIF file.")
    return info


def _sensors_alone(names: list[str], infos: Sequence[Any], sensors: Mapping[str, Message]) -> Any:
    """Return an Info that has the named channels, and nobody's projectors or bad channels."""
    described = next((info.copy() for info in infos if names and set(names) <= set(info["ch_names"])), None)
    if described is not None:
        with described._unlock():
            described["bads"], described["projs"] = [], []
        return described
    known = ChainMap(*(view["channels"] for view in reversed(list(sensors.values()))))
    if not names or not set(names) <= set(known):
        raise InputError(
            "The model does not know its sensors: a saved one holds only their names, and arrays have none. Give"
            " `info`: the Info of the subject's recording, or the path of its FIF file."
        )
    return _info(names, [known[name] for name in names])


def _info(names: list[str], sensors: list[Message]) -> Any:
    import mne

    info = mne.create_info(names, 1.0, [_MNE_TYPES.get(sensor["type"], sensor["type"]) for sensor in sensors])
    positions = np.array([sensor["position"] or [None] * 3 for sensor in sensors], dtype=np.float64)
    radii = np.linalg.norm(positions, axis=1)
    if np.isfinite(radii).any():
        # Only FIF has metres. Other formats have millimetres, or a sphere of radius 1.
        scale = 1 if np.nanmedian(radii) < 2 * _HEAD_RADIUS else _HEAD_RADIUS / np.nanmedian(radii)
        for channel, position in zip(info["chs"], scale * positions, strict=True):
            channel["loc"][:3] = position
    return info
