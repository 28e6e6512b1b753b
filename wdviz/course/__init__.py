"""Lessons in Markdown, the course that is made of them, exercises, and the static site."""
