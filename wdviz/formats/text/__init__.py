"""From bytes to text, tokens and numbers, for every format."""
