"""The general graph formats, and graphs as Python objects."""
