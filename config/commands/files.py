"""`pingcha calc` and `pingcha convert`, which need no database."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

import hydraulics
from hydraulics import HydraulicsError, Network, Result
from hydraulics.catalogs import builtin_catalogs
from hydraulics.reports.charts import chart_sheet, grade_line
from hydraulics.reports.comparison import comparison
from hydraulics.reports.pump_chart import pump_chart
from hydraulics.reports.result_sheets import result_sheets
from hydraulics.reports.row_working import row_working
from hydraulics.reports.sheet import Sheet
from hydraulics.reports.terminal import printable, sheet_text
from hydraulics.serialise import to_json
from hydraulics.systems.basis import document_notes


def _calculated(path: Path, arguments: Namespace) -> tuple[Network, Result]:
    network = hydraulics.read(path)
    try:
        return network, hydraulics.calculate(network, method=arguments.method, case=arguments.case)
    except HydraulicsError as error:
        raise error.within(path) from None


def _asked_for(network: Network, result: Result, arguments: Namespace) -> Iterator[Sheet]:
    if (key := arguments.explain) is not None:
        kind = "link" if any(link.id == key for link in result.links) else "node"
        yield row_working(result, kind, key)
    if arguments.grade_line or arguments.start:
        yield chart_sheet(grade_line(result, arguments.start, arguments.grade_line))
    if arguments.pump is not None:
        yield chart_sheet(pump_chart(network, builtin_catalogs(), result, arguments.pump))
    if arguments.against is not None:
        yield from comparison(_calculated(arguments.against, arguments)[1], result)


def calc(arguments: Namespace) -> None:
    network, result = _calculated(arguments.file, arguments)
    sheets = list(_asked_for(network, result, arguments))
    if arguments.json:
        print(to_json(sheets or result, arguments.lang).decode())
        return
    sheets = sheets or [
        s for s in result_sheets(result) if arguments.working or s.id != "hardy-cross"
    ]
    title = printable(result.name or arguments.file.name, arguments.lang)
    print(title, *(sheet_text(sheet, arguments.lang) for sheet in sheets), sep="\n\n")


def convert(arguments: Namespace) -> None:
    network = hydraulics.read(arguments.source)
    try:
        notes = hydraulics.write(network, arguments.target, case=arguments.case)
    except HydraulicsError as error:
        raise error.within(arguments.source) from None
    if arguments.source.suffix.lower() == ".inp":
        notes = [note.message for note in document_notes(network)] + notes
    for note in notes:
        print(printable(note, arguments.lang), file=sys.stderr)
