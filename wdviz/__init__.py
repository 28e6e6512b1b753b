"""Iterative rounding for network design with weighted degree bounds."""
