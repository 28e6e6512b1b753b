"""One module an algorithm: its legal steps and its guarantee."""
