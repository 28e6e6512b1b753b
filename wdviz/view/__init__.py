"""From a trace to frames, and from frames to a player or a picture."""
