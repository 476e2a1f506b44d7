"""Time and peak memory of reading, at one size and at ten times that size.

python benchmarks/read_growth.py [--entries 300000] [--scattered]
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

PER_COLUMN = 5
# As in a model built period by period, a column's rows are near those of the columns before it.
NEIGHBOURHOOD = 500
DENSE_ROWS = 100
REPEATS = 3
READ = """
import sys, time, tracemalloc
from affsolve.formats import read
from affsolve.formats.tables import triplets
from affsolve.formats.tables.three_files import model
if sys.argv[1] == "memory":
    tracemalloc.start()
start = time.process_time()
read(*sys.argv[2:])
print(tracemalloc.get_traced_memory()[1] / 2**20 or time.process_time() - start)
"""


def entries(count, scattered):
    """Rows, columns and values. The matrix grows on both axes."""
    rng = np.random.default_rng(0)
    width = count // PER_COLUMN
    band = width // (2 * PER_COLUMN)
    rows = rng.integers(band, size=(width, PER_COLUMN))
    if not scattered:
        rows = (rows % NEIGHBOURHOOD + np.arange(width)[:, None] * band // width) % band
    rows += band * np.arange(PER_COLUMN)
    columns = np.repeat(np.arange(width), PER_COLUMN)
    values = rng.integers(1, 10_000, columns.size) / 100
    return zip(rows.ravel().tolist(), columns.tolist(), values.tolist(), strict=True), band, width


def mps(count, scattered):
    triplets, band, _ = entries(count, scattered)
    rows = "".join(f" E r{row}\n" for row in range(band * PER_COLUMN))
    columns = "".join(f" x{column} r{row} {value}\n" for row, column, value in triplets)
    return [f"ROWS\n N obj\n{rows}COLUMNS\n{columns}ENDATA\n"]


def table(count, scattered):
    return [
        "".join(
            f"r{row},x{column},{value}\n" for row, column, value in entries(count, scattered)[0]
        )
    ]


def sparse_files(count, scattered):
    triplets, band, width = entries(count, scattered)
    lines = "".join(f"{row},{column},{value}\n" for row, column, value in triplets)
    return [f"row,col,value\n{lines}", "1\n" * band * PER_COLUMN, "1\n" * width]


def dense_files(count, scattered):
    """One cell in ten is not zero."""
    width = 10 * count // DENSE_ROWS
    row = ",".join("0" if column % 10 else "2.5" for column in range(width))
    return [f"{row}\n" * DENSE_ROWS, "1\n" * DENSE_ROWS, "1\n" * width]


def measure(texts, folder):
    """In new processes: one that has read before has its memory at hand, up to some size."""
    paths = [folder / str(number) for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)

    def run(mode):
        return float(subprocess.check_output([sys.executable, "-c", READ, mode, *paths]))

    return min(run("time") for _ in range(REPEATS)), run("memory")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=300_000, help="of the smaller model")
    parser.add_argument("--scattered", action="store_true", help="entries in any row at all")
    arguments = parser.parse_args()
    count, scattered = arguments.entries, arguments.scattered
    print(f"{'format':14}{'seconds':>16}{'ratio':>7}{'MiB':>16}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        for form in (mps, table, sparse_files, dense_files):
            small, large = (
                measure(form(size, scattered), Path(folder)) for size in (count, 10 * count)
            )
            cells = (f"{a:8.3g}{b:8.3g}{b / a:7.1f}" for a, b in zip(small, large, strict=True))
            print(f"{form.__name__:14}{''.join(cells)}", flush=True)


if __name__ == "__main__":
    main()
