"""Searches on an instance or a result: generators, the optimum, tidying, repairs."""
