"""The player's "Why?" menu: the browser asks, and this answers."""

from wdviz.app.why.desk import why

__all__ = ["why"]
