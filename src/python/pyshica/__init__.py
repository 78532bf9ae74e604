"""Shared ICA from Python. All the work is done by the installed ``shica`` command."""

from pyshica._command import InputError, ShicaError, ShicaWarning
from pyshica._estimator import SharedICA
from pyshica._functions import shica_j, shica_ml

__all__ = ["InputError", "SharedICA", "ShicaError", "ShicaWarning", "shica_j", "shica_ml"]
