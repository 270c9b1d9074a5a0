"""Prints the table: python -m benchmarks [engine] [page] [load]."""

import os
import sys

# As in the image. It has to be set before NumPy loads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

if __name__ == "__main__":
    from benchmarks import engine, load, page, table

    parts = {"engine": engine.rows, "page": page.rows, "load": load.rows}
    if unknown := set(sys.argv[1:]) - parts.keys():
        sys.exit(f"Unknown part {unknown.pop()!r}. Choose among {', '.join(parts)}.")
    print(table.HEADING, flush=True)
    for name in sys.argv[1:] or parts:
        for row in parts[name]():
            print(row, flush=True)
