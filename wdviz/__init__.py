"""Iterative rounding for network design with weighted degree bounds.

These names and the converters of `wdviz.formats` are public. All else may change.
"""

from wdviz.api import load, solve
from wdviz.model.instance import Instance
from wdviz.model.trace import Trace
from wdviz.rounding.rule import Decision, State

__all__ = ["Decision", "Instance", "State", "Trace", "load", "solve"]
__version__ = "0.1.0"
