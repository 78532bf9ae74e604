import inspect
import json
import pickle
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from sklearn.base import clone

import pyshica
from pyshica import InputError, SharedICA, ShicaError, ShicaWarning, shica_j, shica_ml
from simulated import DEVIATIONS, SOURCES, VIEWS, Array, M, N, P, wide


@pytest.fixture(scope="module")
def fitted() -> SharedICA:
    return SharedICA(P).fit(VIEWS)


@pytest.mark.parametrize("function", [shica_j, shica_ml])
def test_functions_recover_sources_and_noise(function: Callable[[Array], tuple[Array, Array, Array]]) -> None:
    unmixing, noise, response = function(VIEWS)

    assert (unmixing.shape, noise.shape, response.shape) == ((M, P, P), (M, P), (P, N))
    correlation = np.abs(np.corrcoef(SOURCES, response)[:P, P:])
    assert correlation.max(axis=1).min() > 0.95
    np.testing.assert_allclose(noise[:, correlation.argmax(axis=1)], DEVIATIONS**2, atol=0.12)
    assert np.corrcoef((unmixing @ VIEWS).mean(axis=0)[0], response[0])[0, 1] > 0.9


def test_the_default_counts_what_is_shared_and_does_not_warn_of_spares(tmp_path: Path) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("error", ShicaWarning)
        model = SharedICA().fit(wide(8, 2000))
    assert (model.summary_["method"], model.n_components_, model.shared_components_) == ("auto", 8, P)
    first = model.component_quality_[0]
    assert (first["verdict"], first["tested_on"], first["blends_with"]) == ("sound", "time", [])

    model.save(tmp_path / "model.npz")
    loaded = SharedICA.load(tmp_path / "model.npz")
    assert loaded.component_quality_ == model.component_quality_
    assert not {"reduce", "check_components"} & loaded.get_params().keys()


def test_an_option_of_shica_alone_selects_ml() -> None:
    assert SharedICA(P, restarts=1).fit(VIEWS).summary_["method"] == "ml"


def test_functions_take_the_authors_arguments_in_order() -> None:
    assert " ".join(inspect.signature(shica_j).parameters) == "X_list max_iter tol use_jointdiag use_scaling verbose"
    assert " ".join(inspect.signature(shica_ml).parameters) == "X_list max_iter init W_init Sigmas_init tol verbose"


def test_ignored_start_and_lack_of_convergence_are_warnings() -> None:
    with pytest.warns(ShicaWarning) as caught:
        shica_ml(VIEWS, max_iter=1, init=None)
    messages = " ".join(str(warning.message) for warning in caught)
    assert "no effect" in messages
    assert "converge" in messages


def test_transform_of_training_data_gives_the_fitted_sources(fitted: SharedICA) -> None:
    assert fitted.summary_["converged"] is True
    np.testing.assert_allclose(pickle.loads(pickle.dumps(fitted)).transform(VIEWS), fitted.sources_, atol=1e-9)


def test_fewer_views_leave_more_variance(fitted: SharedICA) -> None:
    _, from_all = fitted.posterior(VIEWS)
    _, from_two = fitted.posterior(VIEWS[[0, 2]], views=[0, 2])
    assert (from_two.mean(axis=1) > from_all.mean(axis=1)).all()


def test_prediction_is_in_the_targets_channels(fitted: SharedICA) -> None:
    prediction = fitted.predict(VIEWS, target=1)
    assert ((prediction - VIEWS[1]) ** 2).mean() < 0.7 * VIEWS[1].var(axis=1).mean()


def test_layout_transposes_input_and_output(fitted: SharedICA) -> None:
    sources = SharedICA(P, layout="samples-by-channels").fit_transform(view.T for view in VIEWS)
    np.testing.assert_allclose(sources, fitted.sources_.T, atol=1e-6)


def test_views_may_be_files(fitted: SharedICA, tmp_path: Path) -> None:
    np.save(tmp_path / "study.npy", VIEWS)
    np.testing.assert_allclose(fitted.transform([tmp_path / "study.npy"]), fitted.sources_, atol=1e-9)


def test_scikit_learn_clones_the_parameters_alone(fitted: SharedICA) -> None:
    copy = clone(fitted).set_params(method="j")
    assert copy.get_params() == {**fitted.get_params(), "method": "j"}
    with pytest.raises(ShicaError, match="Call fit first"):
        copy.transform(VIEWS)


def test_a_fit_keeps_the_components_of_its_start(tmp_path: Path) -> None:
    earlier = SharedICA(P - 1, method="ml").fit(VIEWS[:-1])
    earlier.save(tmp_path / "model.npz")
    for start in (earlier, tmp_path / "model.npz", str(tmp_path)):
        later = SharedICA(method="ml", start=start).fit(VIEWS)
        assert later.n_components_ == P - 1
        assert np.corrcoef(earlier.sources_, later.sources_).diagonal(P - 1).min() > 0.9
    (tmp_path / "model.npz").unlink()
    np.testing.assert_allclose(later.transform(VIEWS), later.sources_, atol=1e-9)
    with pytest.raises(InputError, match="path of a saved model"):
        clone(SharedICA(start=earlier)).fit(VIEWS)
    assert len(earlier.set_params(start=earlier).fit(VIEWS).mixing_) == M
    assert "start=" in repr(earlier)


def test_bad_input_raises_the_commands_message() -> None:
    broken = VIEWS.copy()
    broken[2, 1, 17] = np.nan
    with pytest.raises(InputError, match=r"X\[2\].*17"):
        shica_j(broken)
    with pytest.raises(InputError, match="views x components x samples"):
        shica_j(VIEWS[0])


def test_missing_command_says_how_to_find_it(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("SHICA_COMMAND", str(tmp_path / "absent"))
    with pytest.raises(ShicaError, match="SHICA_COMMAND"):
        shica_j(VIEWS)


def test_messages_name_pythons_arguments(tmp_path: Path) -> None:
    with pytest.raises(InputError, match="`n_components` cannot be"):
        SharedICA(0).fit(VIEWS)
    with pytest.raises(InputError, match="`restarts` does not apply to `method='j'`"):
        SharedICA(method="j", restarts=2).fit(VIEWS)
    with pytest.raises(InputError, match="Did you mean high_pass"):
        SharedICA(highpass=1).fit(VIEWS)
    np.save(tmp_path / "tall.npy", VIEWS.transpose(0, 2, 1))
    with pytest.raises(InputError, match="Give `layout='samples-by-channels'` if it is"):
        SharedICA().fit(tmp_path / "tall.npy")


def test_options_are_the_engines_own() -> None:
    assert {"n_components", "high_pass", "mask", "align"} <= set(pyshica.options())
    assert SharedICA(P, solver="em", max_memory="64m").fit(VIEWS).summary_["settings"]["solver"] == "em"
    with pytest.raises(ShicaError, match="did not converge"):
        SharedICA(P, max_iter=1, strict=True).fit(VIEWS)


@pytest.mark.filterwarnings("error:.*layout")
def test_more_channels_than_samples_is_the_documented_layout() -> None:
    model = SharedICA(P).fit(wide(500, 300))
    assert (model.sources_.shape, model.mixing_[0].shape) == ((P, 300), (500, P))


def test_arrays_that_look_transposed_give_a_warning() -> None:
    with pytest.warns(ShicaWarning) as caught:
        SharedICA(2, method="j").fit(wide(300, 20))
    assert "`layout='samples-by-channels'`" in str(caught[0].message)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "stored",
    [np.asfortranarray, lambda x: x.astype(">f8"), lambda x: x.repeat(2, axis=1)[:, ::2], np.ndarray.tolist],
)
def test_how_an_array_is_stored_changes_nothing(fitted: SharedICA, stored: Callable[[Array], object]) -> None:
    np.testing.assert_allclose(fitted.transform([stored(view) for view in VIEWS]), fitted.sources_, atol=1e-9)


def test_masked_values_are_missing() -> None:
    spoiled, gaps = np.ma.masked_array(VIEWS.copy()), VIEWS.copy()
    spoiled[1, 0, 100:600] = 1e6
    spoiled[1, 0, 100:600] = np.ma.masked
    gaps[1, :, 100:600] = np.nan
    expected = SharedICA(P, allow_missing=True).fit(gaps).sources_
    np.testing.assert_allclose(SharedICA(P).fit(spoiled).sources_, expected, atol=1e-6)
    expected = SharedICA(P, method="ml", allow_missing=True).fit(gaps).sources_
    np.testing.assert_allclose(shica_ml(list(spoiled))[2], expected, atol=1e-6)


def test_runs_are_centred_each_on_its_own() -> None:
    level, apart = (SharedICA(P).fit([[x[:, :1500], x[:, 1500:] + step] for x in VIEWS]) for step in (0, 100))
    np.testing.assert_allclose(apart.noise_variance_, level.noise_variance_, atol=1e-4)
    with pytest.raises(InputError, match=r"X\[0\]\[0\] and X\[0\]\[1\]"):
        SharedICA(P).fit([[view, view[:2]] for view in VIEWS])


def test_names_of_a_dict_match_new_data() -> None:
    study = {f"sub-{i}": view for i, view in enumerate(VIEWS)}
    model = SharedICA(P).fit(study)
    np.testing.assert_allclose(model.transform(dict(reversed(study.items()))), model.sources_, atol=1e-9)


def test_relative_paths_follow_the_working_directory(
    fitted: SharedICA, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    np.save("first.npy", VIEWS[0])
    np.testing.assert_allclose(fitted.transform(["first.npy", *VIEWS[1:]]), fitted.sources_, atol=1e-9)


def test_saved_model_loads_with_its_settings_and_takes_a_new_view(tmp_path: Path) -> None:
    original = SharedICA(P, method="j", tr=2, window=(0, 6000)).fit(VIEWS[:4])
    original.save(tmp_path / "model.npz")
    model = SharedICA.load(tmp_path)
    assert (model.n_components, model.method, model.findings_) == (P, "j", original.findings_)
    np.testing.assert_allclose(model.transform(VIEWS[:4]), original.sources_, atol=1e-9)
    np.testing.assert_allclose(SharedICA(**model.get_params()).fit(VIEWS[:4]).sources_, original.sources_, atol=1e-9)

    model.add_view(VIEWS[4])
    np.testing.assert_array_equal(model.unmixing_[0], original.unmixing_[0])
    assert model.noise_variance_.shape == (M, P)
    assert np.corrcoef(model.transform(VIEWS[4:], views=[4])[0], model.sources_[0])[0, 1] > 0.6


def test_evaluate_compares_methods() -> None:
    results = SharedICA(P).evaluate(VIEWS, method=["j", "ml"], folds=2, splits=0)
    assert [(one["method"], one["left_out_r2"] > 0.4) for one in results["results"]] == [("j", True), ("ml", True)]
    assert json.loads(json.dumps(results))["folds"] == 2
    assert results._repr_html_().startswith('<iframe srcdoc="&lt;!')


@pytest.mark.parametrize("method", ["ml", "pooled"])
def test_report_shows_the_model_as_it_is(method, tmp_path):
    views = wide(12, 1000)
    model = SharedICA(P, method=method, check_components=True).fit(views)
    model.save(tmp_path / "model.npz")
    page = model.report(views).html
    assert "5 subjects" in page and "held-out blocks of time" in page and "Timings" in page

    # A refit would take these parameters, and the page would name them.
    copy = pickle.loads(pickle.dumps(model)).set_params(n_components=1, method="j")
    assert copy.report(views).html == page
    loaded = SharedICA.load(tmp_path / "model.npz").report(views).html
    assert "Timings" not in loaded
    assert loaded.partition("We analysed")[2][:900] == page.partition("We analysed")[2][:900] != ""


def test_report_refuses_other_data(fitted):
    for other in (VIEWS[:, :, :1000], VIEWS[:, :, ::-1]):
        with pytest.raises(InputError, match="data that it was fitted to"):
            fitted.report(other)
    with pytest.raises(InputError, match="added after the fit"):
        SharedICA(P).fit(VIEWS[:4]).add_view(VIEWS[4]).report(VIEWS)


def test_delays_are_estimated_saved_and_tested(fitted: SharedICA, tmp_path: Path) -> None:
    random = np.random.default_rng(3)
    sources = np.array([np.convolve(SOURCES[a, :1500], np.hanning(7 + 6 * a), "same") for a in range(P)])
    late = np.array([-2, -2, -2, -2, 2, 2, 2, 2])
    study = {
        f"sub-{i}": random.normal(size=(6, P)) @ np.roll(sources, lag, axis=1) + random.normal(size=(6, 1500))
        for i, lag in enumerate(late)
    }
    model = SharedICA(P, delays=0.08, sampling_rate=100).fit(study)
    np.testing.assert_allclose(model.delays_ - model.delays_.mean(), late / 100, atol=0.003)
    model.save(tmp_path / "model.npz")
    np.testing.assert_allclose(SharedICA.load(tmp_path / "model.npz").component_delays_, model.component_delays_)
    people = {"participant_id": list(study), "group": ["old" if lag > 0 else "child" for lag in late]}
    results = model.stats(study, participants=people, by="group")
    whole = results["delays"][0]
    assert (whole["component"], whole["measure"]) == (None, "old - child")
    assert whole["effect"] == pytest.approx(0.04, abs=0.003)
    assert whole["p_value"] < 0.05
    assert "matters for the subjects" in results.report.html
    assert "delay was estimated with the fit, within 80 ms" in model.report(study).html
    np.testing.assert_array_equal(fitted.component_delays_, np.zeros((M, P)))
