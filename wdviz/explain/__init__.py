"""One module a question: its mathematics, and its answer as plain data. `topics` lists them.

`answer`, `cards`, `looks` and `marks` hold what answers are made of.
"""
