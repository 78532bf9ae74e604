"""The two functions of the method's authors, with their arguments and shapes."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from pyshica._errors import InputError, ShicaWarning
from pyshica._estimator import Array, SharedICA


def shica_j(
    X_list: ArrayLike,
    max_iter: int | None = None,
    tol: float | None = None,
    use_jointdiag: bool = True,
    use_scaling: bool = True,
    verbose: bool = False,
) -> tuple[Array, Array, Array]:
    """Fit ShICA-J (``shica fit --method j``). The data are centred first.

    Args:
        X_list: m x p x n
        max_iter: the limit on iterations; None takes the engine's
        tol: the engine's stopping tolerance; None takes its default
        use_jointdiag: False stops after Multiset CCA (``--method mcca``)
        use_scaling: the result is always scaled, so False only warns
        verbose: whether to show progress and notes

    Returns:
        The unmixing matrices (m x p x p), which apply to the centred data; the noise variances (m x p); and the shared
        response (p x n), which is the posterior mean E[s|x].
    """
    if not use_scaling:
        warnings.warn("use_scaling=False has no effect: components always have unit variance.", ShicaWarning, 2)
    return _fit(X_list, "j" if use_jointdiag else "mcca", max_iter, tol, verbose)


def shica_ml(
    X_list: ArrayLike,
    max_iter: int | None = None,
    init: str | None = "shica_j",
    W_init: ArrayLike | None = None,
    Sigmas_init: ArrayLike | None = None,
    tol: float | None = None,
    verbose: bool = False,
) -> tuple[Array, Array, Array]:
    """Fit ShICA-ML (``shica fit --method ml``). The data are centred first.

    Args:
        X_list: m x p x n
        max_iter: the limit on iterations; None takes the engine's
        init: the fit always starts from ShICA-J, so None only warns
        W_init: not used
        Sigmas_init: not used
        tol: the largest entry of the gradient at which to stop; None takes the engine's default
        verbose: whether to show progress and notes

    Returns:
        The same as ``shica_j``.
    """
    if init not in ("shica_j", None):
        raise InputError(f'init cannot be {init!r}. Give "shica_j".')
    if init is None or W_init is not None or Sigmas_init is not None:
        warnings.warn("init, W_init and Sigmas_init have no effect: the fit starts from ShICA-J.", ShicaWarning, 2)
    return _fit(X_list, "ml", max_iter, tol, verbose)


def _has_masks(X_list: ArrayLike) -> bool:
    return any(map(np.ma.is_masked, X_list if isinstance(X_list, list | tuple) else [X_list]))


def _fit(
    X_list: ArrayLike, method: str, max_iter: int | None, tol: float | None, verbose: bool
) -> tuple[Array, Array, Array]:
    views = np.ma.asarray(X_list) if _has_masks(X_list) else np.asarray(X_list)
    if views.ndim != 3:
        raise InputError(f"X_list has the shape {views.shape}. Give an array of views x components x samples.")
    estimator = SharedICA(
        views.shape[1], method=method, max_iter=max_iter, tol=tol, layout="channels-by-samples", verbose=verbose
    ).fit(views)
    return np.stack(estimator.unmixing_), estimator.noise_variance_, estimator.sources_
