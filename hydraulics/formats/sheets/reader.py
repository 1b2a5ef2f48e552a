"""A spreadsheet as a network document."""

from typing import Any

from hydraulics.catalogs import Catalogs
from hydraulics.errors import InputError, Problem
from hydraulics.formats.importing import ImportOptions, Seen
from hydraulics.formats.sheets import roles
from hydraulics.formats.sheets.grids import Grid, read_grids
from hydraulics.formats.sheets.headings import Kind, find_headings
from hydraulics.formats.sheets.segments import read_segments
from hydraulics.formats.sheets.workbook import parts_of, read_workbook
from hydraulics.text import listing, placed, tr


def chosen_grid(grids: list[Grid], kind: Kind, options: ImportOptions, seen: Seen) -> Grid:
    """The sheet that the user named, or the only one with such a table."""
    named = [grid for grid in grids if options.sheet in (None, grid.name) or not grid.name]
    if not named:
        raise InputError(
            tr(
                'There is no sheet "{name}"; the sheets are {known}.',
                name=options.sheet,
                known=listing(seen.sheets),
            )
        )
    fitting = [grid for grid in named if kind.fits(find_headings(grid, kind)[2])] or named[:1]
    if len(fitting) > 1:
        raise InputError(
            tr(
                "Several sheets hold such a table. Choose one: {known}.",
                known=listing(grid.name for grid in fitting),
            )
        )
    if len(grids) > 1:
        seen.note(tr("Only the sheet {name} was read.", name=fitting[0].name))
    return fitting[0]


def at_its_row(problem: Problem, places: dict[str, Any]) -> Problem:
    """`places` has each collection's sheet and rows, and by pointer the place of other fields."""
    top, second = [*problem.pointer.split("/"), "", ""][1:3]
    place = places.get(f"/{top}/{second}") or places.get(f"/{top}")
    if top in places and second.isdigit():
        grid, rows = places[top]
        place = grid.place(rows[int(second)])
    return (
        Problem(placed(place, problem.message), problem.pointer, problem.element)
        if place
        else problem
    )


def read_sheets(
    data: bytes, extension: str, options: ImportOptions, catalogs: Catalogs, seen: Seen
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The document, not yet checked, and the places for `at_its_row`."""
    grids = read_grids(data, extension, options, seen)
    if options.sheet is None and (parts := parts_of(grids)):
        if others := [
            grid.name for grid in grids if all(grid is not one for one in parts.values())
        ]:
            seen.note(tr("These sheets were left out: {names}.", names=listing(others)))
        return read_workbook(parts, options, catalogs, seen)
    return read_segments(
        chosen_grid(grids, roles.segments(), options, seen), options, catalogs, seen
    )
