"""The solve, fix and drop loop, and what a rule sees of it."""
