"""Opening a file or pasted text."""
