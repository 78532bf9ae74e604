"""Images in memory keep their values, their side files and both hemispheres."""

from pathlib import Path
from typing import Any

import nibabel
import numpy as np
import pytest
from nilearn.image import copy_img, get_data
from nilearn.surface import InMemoryMesh, SurfaceImage

from pyshica import SharedICA, ShicaWarning
from simulated import P, wide

FRAMES = 200
VIEWS = wide(24, FRAMES).astype(np.float32)
ENDINGS = {"volume": "bold.nii.gz", "cifti": "bold.dtseries.nii", "gifti": "hemi-L_bold.func.gii"}


def gifti(values: Any, side: str) -> Any:
    meta = nibabel.gifti.GiftiMetaData(AnatomicalStructurePrimary=f"Cortex{side}")
    return nibabel.GiftiImage(meta=meta, darrays=list(map(nibabel.gifti.GiftiDataArray, values.T)))


def written(folder: Path, kind: str, affine: Any = None) -> list[Path]:
    """Write a run for each subject, with its repetition time and its motion beside it."""
    axes = nibabel.cifti2.SeriesAxis(0, 2, FRAMES), nibabel.cifti2.BrainModelAxis.from_mask(np.ones(24), "CortexLeft")
    (folder / "task-film_bold.json").write_text('{"RepetitionTime": 2}')
    header = "\t".join(f"{move}_{axis}" for move in ("trans", "rot") for axis in "xyz")
    paths = []
    for s, view in enumerate(VIEWS):
        motion = np.random.default_rng(s).normal(size=(FRAMES, 6))
        table = folder / f"sub-{s}_task-film_desc-confounds_timeseries.tsv"
        np.savetxt(table, motion, delimiter="\t", header=header, comments="")
        images = {
            "volume": nibabel.Nifti1Image(view.reshape(2, 3, 4, FRAMES), affine),
            "cifti": nibabel.Cifti2Image(view.T, axes),
            "gifti": gifti(view, "Left"),
        }
        paths.append(folder / f"sub-{s}_task-film_{ENDINGS[kind]}")
        images[kind].to_filename(paths[-1])
    return paths


@pytest.mark.parametrize("kind", ENDINGS)
def test_an_image_has_its_files_confounds_or_says_that_it_has_none(kind: str, tmp_path: Path) -> None:
    paths = written(tmp_path, kind)
    expected = SharedICA(P, method="j").fit(paths)
    assert expected.summary_["settings"]["confounds"] == "motion"
    images = [copy_img(nibabel.load(path)) if kind == "volume" else nibabel.load(path) for path in paths]
    if kind != "cifti":
        with pytest.warns(ShicaWarning, match=r"X\[0\] and 4 more: .* no confounds"):
            SharedICA(P, method="j").fit(images)
        for image, path in zip(images, paths, strict=True):
            image.set_filename(path)
    np.testing.assert_allclose(SharedICA(P, method="j").fit(images).sources_, expected.sources_, atol=1e-3)


@pytest.mark.parametrize("array_of", [nibabel.Nifti1Image.get_fdata, get_data])
def test_an_edited_image_is_read_as_it_is_now(array_of: Any, tmp_path: Path) -> None:
    paths = written(tmp_path, "volume", np.eye(4))
    images = [nibabel.load(path) for path in (*paths, paths[0], paths[0])]
    for shift, image in enumerate(images[1:], 1):
        image.get_fdata()
        array_of(image)[...] += 100 * shift + np.random.default_rng(shift).normal(size=image.shape)
    model = SharedICA(P, method="j", clean="none").fit(images)
    np.testing.assert_allclose([mean.mean() for mean in model.mean_], 100 * np.arange(7), atol=10)


def test_a_mask_without_a_place_fits_images_without_one(tmp_path: Path) -> None:
    paths = written(tmp_path, "volume")
    nibabel.Nifti1Image(np.ones((2, 3, 4), np.uint8), None).to_filename(tmp_path / "mask.nii")
    mask: Any = nibabel.load(tmp_path / "mask.nii")
    mask.get_fdata()[0] = 0
    loaded: list[Any] = [nibabel.load(path) for path in paths]
    loaded[1].get_fdata()
    assert [len(mean) for mean in SharedICA(P, method="j", mask=mask).fit(loaded).mean_] == [12] * 5


def test_maps_come_back_with_both_hemispheres() -> None:
    expected = SharedICA(P, method="j").fit(VIEWS).mixing_[1]
    pairs = [[gifti(view[:10], "Left"), gifti(view[10:], "Right")] for view in VIEWS]
    left, right = SharedICA(P, method="j", clean="none").fit(pairs).maps_as_image(1)
    np.testing.assert_allclose(np.column_stack(left.agg_data()), expected[:10], atol=1e-4)
    np.testing.assert_allclose(np.column_stack(right.agg_data()), expected[10:], atol=1e-4)

    mesh = {side: InMemoryMesh(np.eye(n, 3), np.array([[0, 1, 2]])) for side, n in (("left", 10), ("right", 14))}
    surfaces = [SurfaceImage(mesh, {"left": view[:10], "right": view[10:]}) for view in VIEWS]
    model = SharedICA(P, method="j", clean="none").fit(surfaces)
    np.testing.assert_allclose(model.maps_as_image(1).data.parts["right"], expected[10:], atol=1e-4)
    np.testing.assert_allclose(model.transform(pairs), model.sources_, atol=1e-6)
