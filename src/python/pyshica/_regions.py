"""Many fits in one call: the regions that are asked for, and their results."""

import dataclasses
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from pyshica._call import Call
from pyshica._errors import InputError, warn
from pyshica._images import as_option
from pyshica._maps import load_maps
from pyshica._worker import Message

_NUMBERS = ("channels", "components", "sound", "held_out_correlation", "p_value")


@dataclasses.dataclass(frozen=True)
class RegionFits:
    """The results of ``SharedICA.fit_regions``.

    Attributes:
        table: columns with an entry for each region, as ``pandas.DataFrame`` takes them: name, channels, components,
            sound (how many are), held_out_correlation and p_value (of the best component), warnings (codes) and error
        image: each region's held_out_correlation on its voxels, or a searchlight's at its centre; None for plain
            channels
    """

    table: dict[str, Any]
    image: Any


def fit_regions(call: Call, regions: Any, radius: float | None) -> RegionFits:
    """Run a call that holds the data."""
    if (regions is None) == (radius is None):
        raise InputError("Give either `regions`, or the `radius` of searchlights.")
    call.folder()
    result = call.run("regions", **({"radius": float(radius)} if radius is not None else _request(call, regions)))
    rows = result["rows"]
    table: dict[str, Any] = {key: [row[key] for row in rows] for key in rows[0]}
    table |= {key: np.array([np.nan if value is None else value for value in table[key]]) for key in _NUMBERS}
    table["error"] = [text and call.worded(text) for text in table["error"]]

    failed = [f"{name}: {text}" for name, text in zip(table["name"], table["error"], strict=True) if text]
    if len(failed) == len(rows):
        raise InputError(f"No region could be fitted. The first, {failed[0]}")
    if failed:
        warn(f"{len(failed)} of {len(rows)} regions could not be fitted. The first, {failed[0]}")
    for finding in result["findings"]:
        warn(finding["text"])
    return RegionFits(table, None if result["image"] is None else load_maps(result["image"], call.infos))


def _request(call: Call, regions: Any) -> Message:
    if isinstance(regions, str | os.PathLike) or hasattr(regions, "dataobj"):
        return {"atlas": call.texts({"regions": as_option(regions)})["regions"]}
    if hasattr(regions, "tolil"):
        regions = regions.tolil().rows
    listed = []
    for name, channels in regions.items() if isinstance(regions, Mapping) else enumerate(regions):
        indices = np.asarray(channels)
        if indices.ndim != 1 or (indices.size > 0 and indices.dtype.kind not in "iub"):
            raise InputError(f"The region {name} is no list of channels. Give their numbers, counted from 0.")
        indices = np.flatnonzero(indices) if indices.dtype.kind == "b" else indices
        listed.append({"name": str(name), "channels": indices.tolist()})
    if not listed:
        raise InputError("`regions` is empty. Give an atlas, or the channels of each region.")
    return {"regions": listed}
