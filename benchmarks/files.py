"""Imports a 50,000-row segment table, beside python-calamine reading its cells alone.

python -m benchmarks.files
"""

import csv
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import xlsxwriter
from python_calamine import CalamineWorkbook

ROWS, TARGET_S, TARGET_MB = 50_000, 10, 1024
_IMPORT = """
import hydraulics, resource, sys, time
started = time.perf_counter()
links = len(hydraulics.read(sys.argv[1]).links)
both = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
peak = sum(resource.getrusage(who).ru_maxrss for who in both)
print([links, time.perf_counter() - started, peak / 1024])
"""


def main() -> None:
    head = ["管段", "管长(m)", "管材", "管径", "终点流量(L/s)", "终点标高(m)"]
    rows = [
        head,
        *([f"{n // 2}-{n + 1}", 8.5, "涂塑钢管", "DN40", 0.001, n % 30] for n in range(ROWS)),
    ]
    with tempfile.TemporaryDirectory() as folder:
        workbook, text = Path(folder) / "a.xlsx", Path(folder) / "a.csv"
        with xlsxwriter.Workbook(workbook) as book:
            sheet = book.add_worksheet()
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
        with text.open("w", encoding="gbk", newline="") as file:
            csv.writer(file).writerows(rows)
        started = time.perf_counter()
        CalamineWorkbook.from_path(workbook).get_sheet_by_index(0).to_python()
        peer = time.perf_counter() - started
        for path in (workbook, text):
            links, seconds, peak = json.loads(
                subprocess.check_output([sys.executable, "-c", _IMPORT, path])
            )
            print(
                f"{path.suffix}, {links} pipes: {seconds:.2f} s "
                f"({seconds / TARGET_S:.2f} of the target,",
                end=" ",
            )
            print(
                f"{seconds / peer:.1f} times calamine), "
                f"{peak:.0f} MB ({peak / TARGET_MB:.2f} of the target)"
            )


if __name__ == "__main__":
    main()
