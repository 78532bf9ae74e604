"""What a nibabel image holds now, which need not be what its file does."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Volume(NamedTuple):
    """A mask or an atlas, under the names that nibabel has for its parts."""

    dataobj: Any
    affine: NDArray[np.float64]


def as_option(value: Any) -> Any:
    """Return an image with the values and the affine that a run would have, and any other value as it is."""
    return Volume(values_of(value), affine_of(value)) if hasattr(value, "in_memory") else value


def values_of(image: Any) -> Any:
    """Return an image's values, with any edits of the arrays that ``get_fdata`` and nilearn's ``get_data`` keep."""
    caches = [getattr(image, name, None) for name in ("_fdata_cache", "_data_cache")]
    kept = [cache for cache in caches if cache is not None]
    if len(kept) == 2 and np.array_equal(kept[0], np.asanyarray(image.dataobj, kept[0].dtype), equal_nan=True):
        return kept[1]
    return kept[0] if kept else image.dataobj


def affine_of(image: Any) -> NDArray[np.float64]:
    """Return where the voxels lie. For a header that does not say, nibabel makes up another place than NIfTI does."""
    header = image.header
    affine: NDArray[np.float64] = header.get_best_affine() if image.affine is None else image.affine
    if affine_code(image) == 0 and np.allclose(affine, header.get_base_affine()):
        return np.diag([*header["pixdim"][1:4].tolist(), 1.0])
    return affine


def affine_code(image: Any) -> int:
    """Return NIfTI's code for the space of the affine. Other formats count as aligned to something."""
    header = image.header
    return int(header["sform_code"] or header["qform_code"]) if hasattr(header, "get_sform") else 2


def file_of(image: Any) -> Path | None:
    """Return the file that an image is named after, or that its values come from. Its side files lie beside that."""
    named = image.get_filename() if hasattr(image, "get_filename") else None
    path = named or getattr(getattr(image, "dataobj", None), "file_like", None)
    return Path(path).absolute() if isinstance(path, str | os.PathLike) else None


def is_unchanged(image: Any, file: Path) -> bool:
    """Return whether a volume was loaded from this file and left as it was, so that the engine can read it there."""
    import nibabel

    if image.in_memory or not file.name.endswith((".nii", ".nii.gz")):
        return False
    source = getattr(image.dataobj, "file_like", None)
    if not isinstance(source, str) or Path(source).absolute() != file:
        return False
    stored: Any = nibabel.load(file)
    same = stored.header == image.header and np.array_equal(stored.affine, image.affine)
    return bool(same and stored.shape == image.dataobj.shape)


def structure_of(surface: Any) -> str:
    """Return what a GIFTI image says that it covers, such as CortexLeft, or nothing."""
    stated = (part.meta.get("AnatomicalStructurePrimary") for part in (surface, *surface.darrays[:1]))
    return str(next(filter(None, stated), ""))
