import inspect
import pickle
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
from numpy.typing import NDArray
from sklearn.base import clone

from pyshica import InputError, SharedICA, ShicaError, ShicaWarning, shica_j, shica_ml

Array = NDArray[np.float64]
M, P, N = 5, 3, 4000
RANDOM = np.random.default_rng(0)
SOURCES = RANDOM.laplace(size=(P, N)) / np.sqrt(2)
DEVIATIONS = RANDOM.permuted(np.tile(np.linspace(0.2, 1.0, M), (P, 1)), axis=1).T
VIEWS = RANDOM.normal(size=(M, P, P)) @ (SOURCES + DEVIATIONS[:, :, None] * RANDOM.normal(size=(M, P, N))) + 7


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


def test_bad_input_raises_the_commands_message() -> None:
    broken = VIEWS.copy()
    broken[2, 1, 17] = np.nan
    with pytest.raises(InputError, match=r"view 2\.npy.*17"):
        shica_j(broken)
    with pytest.raises(InputError, match="views x components x samples"):
        shica_j(VIEWS[0])


def test_missing_command_says_how_to_find_it(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("SHICA_COMMAND", str(tmp_path / "absent"))
    with pytest.raises(ShicaError, match="SHICA_COMMAND"):
        shica_j(VIEWS)
