"""`pingcha calc` and `pingcha convert`, which need no database."""

import sys
from argparse import Namespace

import hydraulics
from hydraulics import HydraulicsError
from hydraulics.reports.result_sheets import result_sheets
from hydraulics.reports.terminal import printable, sheet_text
from hydraulics.systems.basis import document_notes


def calc(arguments: Namespace) -> None:
    network = hydraulics.read(arguments.file)
    try:
        result = hydraulics.calculate(network, method=arguments.method, case=arguments.case)
    except HydraulicsError as error:
        raise error.within(arguments.file) from None
    if arguments.json:
        print(result.to_json(arguments.lang).decode())
        return
    sheets = [s for s in result_sheets(result) if arguments.working or s.id != "hardy-cross"]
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
