"""Algorithms that turn an instance into a trace."""
