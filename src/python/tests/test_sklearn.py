import subprocess
import sys
from typing import Any

import numpy as np
import pytest
from sklearn import config_context
from sklearn.base import BaseEstimator, clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GridSearchCV, KFold, TimeSeriesSplit, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.validation import check_is_fitted

from pyshica import ByTime, InputError, SharedICA
from simulated import SOURCES, VIEWS, M, N, P

SIDE_BY_SIDE = np.concatenate(VIEWS).T


def test_is_fitted_only_after_a_fit() -> None:
    estimator = SharedICA(P, detrend=1)
    assert isinstance(estimator, BaseEstimator)
    with pytest.raises(NotFittedError):
        check_is_fitted(estimator)
    check_is_fitted(estimator.fit(VIEWS))
    assert clone(estimator).get_params()["detrend"] == 1
    assert "detrend=1" in repr(estimator)


def test_cross_validation_scores_what_evaluate_does() -> None:
    scores = cross_val_score(SharedICA(P), ByTime(VIEWS), cv=KFold(4))
    assert scores.mean() == pytest.approx(SharedICA(P).evaluate(VIEWS, folds=4, splits=0)["left_out_r2"], abs=1e-4)
    side_by_side = cross_val_score(SharedICA(P, view_sizes=[P] * M), SIDE_BY_SIDE, cv=KFold(4))
    np.testing.assert_allclose(side_by_side, scores, atol=1e-4)


def test_some_subjects_are_scored_with_their_own_maps() -> None:
    named = {f"sub-{i}": view for i, view in enumerate(VIEWS)}
    last = dict(list(named.items())[2:])
    ml = SharedICA(P, method="ml")
    assert ml.fit(named).score(last) == pytest.approx(ml.fit(last).score(last), abs=0.02)


def test_grid_search_finds_the_number_of_sources() -> None:
    grid = {"n_components": [1, P], "standardize": ["channel"], "detrend": [1]}
    assert GridSearchCV(SharedICA(), grid, cv=TimeSeriesSplit(2)).fit(ByTime(VIEWS)).best_params_["n_components"] == P


def test_pipelines_decode_a_source() -> None:
    scaled = make_pipeline(StandardScaler(), SharedICA(P, view_sizes=[P] * M), LinearRegression())
    assert cross_val_score(scaled, SIDE_BY_SIDE, SOURCES[0], cv=2).min() > 0.9
    shuffled = KFold(2, shuffle=True, random_state=0)
    assert cross_val_score(scaled[1:], ByTime(VIEWS), SOURCES[0], cv=shuffled).min() > 0.9


def test_samples_come_back_in_the_order_of_their_indices() -> None:
    model = SharedICA(P).fit(VIEWS)
    chosen = np.random.default_rng(0).permutation(N)[:500]
    np.testing.assert_allclose(model.transform(ByTime(VIEWS)[chosen]), model.sources_.T[chosen], atol=1e-9)
    with pytest.raises(InputError, match="twice"):
        model.transform(ByTime(VIEWS)[[1, 1, 2]])
    with pytest.raises(InputError, match="same options"):
        SharedICA(P, tr=1, window=(0, 100)).fit(ByTime(VIEWS))


def test_inverse_transform_gives_what_predict_does() -> None:
    model = SharedICA(P).fit(VIEWS)
    from_others = model.transform(VIEWS, views=[0, 2, 3, 4])
    np.testing.assert_allclose(model.inverse_transform(from_others)[1], model.predict(VIEWS, target=1), atol=1e-9)

    framed = SharedICA(P, view_sizes=[P] * M).set_output(transform="pandas")  # type: ignore[attr-defined]
    sources = framed.fit_transform(SIDE_BY_SIDE)
    assert list(sources.columns) == ["component_0", "component_1", "component_2"]
    assert ((framed.inverse_transform(sources) - SIDE_BY_SIDE) ** 2).mean() < 0.5 * SIDE_BY_SIDE.var(axis=0).mean()


def test_output_as_frames_leaves_components_by_samples_an_array() -> None:
    with config_context(transform_output="pandas"):
        model = SharedICA(P, method="j")
        np.testing.assert_array_equal(model.fit_transform(VIEWS), model.sources_)
        np.testing.assert_allclose(model.transform(VIEWS), model.sources_, atol=1e-9)
        by_time: Any = model.transform(ByTime(VIEWS))
        assert list(by_time.columns) == ["component_0", "component_1", "component_2"]


def test_one_matrix_without_sizes_says_what_to_give() -> None:
    with pytest.raises(InputError, match="`view_sizes`"):
        SharedICA(P).fit(SIDE_BY_SIDE)


def test_other_libraries_stay_optional() -> None:
    script = (
        "import sys; sys.modules.update(dict.fromkeys(['sklearn', 'mne', 'nibabel', 'pandas']));"
        "import numpy, pyshica; X = numpy.random.default_rng(0).laplace(size=(3, 2, 99));"
        "print(pyshica.SharedICA(2).fit(X).sources_.shape)"
    )
    assert subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], text=True) == "(2, 99)\n"
