"""Exact, frozen descriptions of an instance and of a run."""
