"""Models as data: the file format, its expressions, and what follows from the flows."""
