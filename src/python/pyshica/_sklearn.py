"""scikit-learn's base classes where it is installed, and empty ones where it is not."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from pyshica._errors import ShicaError


def _framing_only_rows(plain: Callable[..., Any], framing: Callable[..., Any]) -> Callable[..., Any]:
    """scikit-learn names a frame's columns after the components, so a result needs a row for each sample."""

    @functools.wraps(plain)
    def method(self: Any, X: Any, *args: Any, **kwargs: Any) -> Any:
        return (framing if self._gives_rows(X, plain.__name__) else plain)(self, X, *args, **kwargs)

    return method


if TYPE_CHECKING:

    class Transformer: ...

    class _NotFitted(ValueError, AttributeError): ...

else:
    try:
        from sklearn.base import BaseEstimator, TransformerMixin
        from sklearn.exceptions import NotFittedError as _NotFitted

        class Transformer(TransformerMixin, BaseEstimator):
            def __init_subclass__(cls, **kwargs: Any) -> None:
                plain = {name: vars(cls)[name] for name in ("transform", "fit_transform") if name in vars(cls)}
                super().__init_subclass__(**kwargs)
                for name, method in plain.items():
                    setattr(cls, name, _framing_only_rows(method, getattr(cls, name)))

    except ImportError:

        class Transformer: ...

        class _NotFitted(ValueError, AttributeError): ...


class NotFittedError(ShicaError, _NotFitted):
    """The estimator has no model yet."""
