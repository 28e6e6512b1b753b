"""Answers to a user's questions about a run: a card, and what to draw with it."""
