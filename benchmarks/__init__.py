"""Measurements of the solver and of the app."""
