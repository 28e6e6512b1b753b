"""Iterative rounding for network design with weighted degree bounds.

These four names and the converters of `wdviz.formats` are public. All else may change.
"""

from wdviz.api import load, solve
from wdviz.model.instance import Instance
from wdviz.model.trace import Trace

__all__ = ["Instance", "Trace", "load", "solve"]
__version__ = "0.1.0"
