"""Delimited text and workbooks: edge lists, matrices, and tables of vertices."""
