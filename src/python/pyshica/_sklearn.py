"""scikit-learn's base classes where it is installed, and empty ones where it is not."""

from typing import TYPE_CHECKING

from pyshica._errors import ShicaError

if TYPE_CHECKING:

    class Transformer: ...

    class _NotFitted(ValueError, AttributeError): ...

else:
    try:
        from sklearn.base import BaseEstimator, TransformerMixin
        from sklearn.exceptions import NotFittedError as _NotFitted

        class Transformer(TransformerMixin, BaseEstimator): ...

    except ImportError:

        class Transformer: ...

        class _NotFitted(ValueError, AttributeError): ...


class NotFittedError(ShicaError, _NotFitted):
    """The estimator has no model yet."""
