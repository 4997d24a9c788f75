"""The check of a large workbook."""

import tempfile
from pathlib import Path

import openpyxl
import xlsxwriter

from tests.benchmarks.timing import Figure, best_times
from xlreliab.hosts.check import check_workbook

FORMULAS = 10_000
# No two cells have the same arguments, so that nothing can be reused.
_KINDS = (
    "=CHI2_BOUND(A{row},B{row},level)",
    '=IF(A{row}="","",ROUND(LOWER_P(B{row},A{row},level),4))',
    "=EXP_P_BOUND(A{row},B{row},100,0.9)",
    "=LOWER_P_SERIES(Tests!$A$2:$A$6,Tests!$B$2:$B$6,0.8+B{row}/1E6)",
)


def write_large_workbook(path):
    with xlsxwriter.Workbook(path) as book:
        sheet, tests = book.add_worksheet(), book.add_worksheet("Tests")
        book.define_name("level", "=0.9")
        tests.write_column("A1", ["tested", 30, 16, 25, 18, 24])
        tests.write_column("B1", ["failed", 1, 0, 1, 0, 0])
        for row in range(1, FORMULAS + 1):
            formula = _KINDS[row % len(_KINDS)].format(row=row)
            sheet.write_row(row - 1, 0, [row % 50, 1000 + row, formula])
    return path


def measure():
    with tempfile.TemporaryDirectory() as folder:
        path = write_large_workbook(Path(folder, "large.xlsx"))
        assert check_workbook(path) == (FORMULAS, [])
        ours, loading = best_times(
            lambda: check_workbook(path), lambda: openpyxl.load_workbook(path), turns=3
        )
    job = f"checking {FORMULAS:,} formulas"
    yield Figure(job, ours, "loading them with openpyxl", loading, "10 s", ours <= 10)
