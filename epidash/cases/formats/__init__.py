"""The formats of case files. `grid.py` chooses among them."""
