"""The functions that `import wdviz` offers."""
