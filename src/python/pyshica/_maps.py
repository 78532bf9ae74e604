"""Gives maps back as the objects of MNE and nibabel, and puts voxels in nilearn's order."""

import io
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyshica._errors import InputError
from pyshica._worker import Message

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


def evoked(
    weights: NDArray[np.float64], names: list[str], infos: Sequence[Any], sensors: Mapping[str, Message], title: str
) -> Any:
    """Return maps, channels x p, as an Evoked with component a at a seconds. The first info that fits is used."""
    import mne

    if not names and infos and len(infos[0]["ch_names"]) == len(weights):
        names = infos[0]["ch_names"]
    described = next((info for info in infos if names and set(names) <= set(info["ch_names"])), None)
    if described is not None:
        info = mne.pick_info(described, [described["ch_names"].index(name) for name in names], verbose="error")
        with info._unlock():
            info["sfreq"], info["bads"], info["projs"] = 1.0, [], []
    elif names and set(names) <= set(sensors):
        info = _info(names, [sensors[name] for name in names])
    else:
        raise InputError("The types of the model's channels are not known. Give `info`, with each of these channels.")
    return mne.EvokedArray(weights, info, comment=title, verbose="error")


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
