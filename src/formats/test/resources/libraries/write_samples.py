"""Writes the HDF5, MAT and NIfTI files beside this script, with h5py, SciPy and nibabel."""

import gzip
import io
import struct
from pathlib import Path

import h5py
import nibabel
import numpy as np
import scipy.io
import scipy.sparse

HERE = Path(__file__).parent
VALUES = np.arange(7 * 53, dtype="f4").reshape(7, 53) + 0.5
ROOM = {"fixed": None, "room": (12, 70), "rows": (None, 90), "columns": (12, None), "both": (None, None)}


def save(name: str, content: bytes) -> None:
    (HERE / f"{name}.gz").write_bytes(gzip.compress(content, mtime=0))


def write_hdf5(file: h5py.File) -> None:
    for name, room in ROOM.items():
        file.create_dataset(f"whole/{name}", data=VALUES, chunks=(3, 5), maxshape=room, compression="gzip")
        holes = file.create_dataset(f"holes/{name}", (7, 53), "f4", chunks=(3, 5), maxshape=room, fillvalue=-1)
        holes[:, :10] = VALUES[:, :10]
        holes[:, 30:] = VALUES[:, 30:]
    file.create_dataset("whole/checked", data=VALUES, chunks=(3, 5), shuffle=True, fletcher32=True)
    file.create_dataset("whole/lzf", data=VALUES, chunks=(2, 3), shuffle=True, compression="lzf")
    packed = file.create_dataset("whole/packed", data=(4 * VALUES - 2).astype(">i2"))
    packed.attrs.update(scale_factor=0.25, add_offset=0.5, clean=True)
    nwb = file.create_dataset("whole/nwb", data=2 * VALUES)
    nwb.attrs.update({f"note{i}": True for i in range(10)}, conversion=np.float32(0.5), offset=0.0)
    for name, room in {"fixed": (1, 3000), "growing": (1, None)}.items():
        length = room[1] or 140_000
        paged = file.create_dataset(f"paged/{name}", (1, length), "f4", chunks=(1, 1), maxshape=room)
        paged[0, 5], paged[0, length - 1] = 1, 2
    file["boolean"] = VALUES > 9
    file["compound"] = np.zeros(3, [("onset", "f4"), ("code", "i2")])
    file.create_dataset("scaleoffset", data=VALUES, scaleoffset=2)
    layout = h5py.VirtualLayout((7, 53), "f4")
    layout[:] = h5py.VirtualSource(file["whole/fixed"])
    file.create_virtual_dataset("virtual", layout)


def mat() -> bytes:
    """Unlike SciPy, MATLAB keeps spare room in a sparse array, and tags its logical bytes as doubles."""
    sparse = scipy.sparse.csc_array(np.eye(5, dtype=bool))
    counts = np.array([[2**64 - 1, 2**63 + 1025, 3]], dtype="u8")
    out = io.BytesIO()
    scipy.io.savemat(out, {"links": sparse, "study": {"links": sparse, "more": sparse, "counts": counts}})
    flags = struct.pack("<II", 0x0205, 5)
    assert out.getvalue().count(flags) == 3
    roomy = out.getvalue().replace(flags, struct.pack("<II", 0x0205, 8))
    return roomy.replace(struct.pack("<IIB", 2, 5, 1), struct.pack("<IIB", 9, 5, 1), 2)


def counts() -> bytes:
    out = io.BytesIO()
    with h5py.File(out, "w") as file:
        for name, kind in {"signed": ">i2", "unsigned": "u1"}.items():
            dataset = file.create_dataset(name, (1, 6), kind, chunks=(1, 2))
            dataset[0, :2], dataset[0, 4:] = [0, 1], [0, 5]
    return out.getvalue()


def fieldtrip() -> bytes:
    """MAT 7.3, with a history that is nested more deeply than shica follows."""
    out = io.BytesIO()
    with h5py.File(out, "w", userblock_size=512) as file:
        cells = file.create_group("#refs#")

        def put(group: h5py.Group, name: str, value: object) -> h5py.Reference:
            if isinstance(value, str):
                kind, stored = "char", np.array([[ord(letter)] for letter in value], "u2")
            elif isinstance(value, list):
                references = [[put(cells, str(len(cells)), cell)] for cell in value]
                kind, stored = "cell", np.array(references, h5py.ref_dtype)
            else:
                kind, stored = "double", np.array(value, "f8", ndmin=2).T
            group.create_dataset(name, data=stored).attrs["MATLAB_class"] = np.bytes_(kind)
            return group[name].ref

        data = file.create_group("data")
        data.create_group("cfg" + 40 * "/previous")
        put(data, "label", ["Fz", "Cz"])
        put(data, "trial", list(np.arange(12).reshape(2, 2, 3)))
        put(data, "time", 2 * [np.array([-0.5, 0, 0.5])])
        put(data, "trialinfo", np.array([[7, 0.3], [8, 0.4]]))
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + out.getvalue()[128:]


def surface() -> bytes:
    values = np.zeros((40962, 1, 1, 2), dtype="u1")
    values[-1] = [3, 4]
    image = nibabel.Nifti1Image(values, np.eye(4))
    image.header.set_xyzt_units("micron", "sec")
    image.header["pixdim"][4] = 0.8
    return image.to_bytes()


for version in ("earliest", "latest"):
    buffer = io.BytesIO()
    with h5py.File(buffer, "w", libver=version) as hdf5:
        write_hdf5(hdf5)
    save(f"{version}.h5", buffer.getvalue())
save("sparse.mat", mat())
save("counts.h5", counts())
save("fieldtrip.mat", fieldtrip())
save("surface.nii", surface())
