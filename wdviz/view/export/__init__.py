"""A run as files to hand on.

`pictures` lays a step out once, as a list of `marks`, and each medium has a thin back end.
"""
