"""Shared ICA from Python. The work is done by shica's engine, which stays running beside this process."""

from pyshica._call import options
from pyshica._errors import InputError, ShicaError, ShicaWarning
from pyshica._estimator import SharedICA
from pyshica._functions import shica_j, shica_ml
from pyshica._inputs import ByTime
from pyshica._regions import RegionFits
from pyshica._results import Report, Results
from pyshica._sklearn import NotFittedError
from pyshica._worker import stop_engine

__all__ = [
    "ByTime",
    "InputError",
    "NotFittedError",
    "RegionFits",
    "Report",
    "Results",
    "SharedICA",
    "ShicaError",
    "ShicaWarning",
    "options",
    "shica_j",
    "shica_ml",
    "stop_engine",
]
