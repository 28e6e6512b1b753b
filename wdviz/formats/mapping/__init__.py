"""From a file's cells to an instance: which column plays which role."""
