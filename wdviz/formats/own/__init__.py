"""The files that wdviz itself writes: instance, run, link and LP."""
