"""The Compare view: two runs side by side, and every algorithm in one table."""
