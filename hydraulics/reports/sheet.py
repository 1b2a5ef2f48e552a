"""The one model of a table, for the browser and the terminal alike."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar

import msgspec

from hydraulics.text import Text

T = TypeVar("T")


class Column(msgspec.Struct, frozen=True):
    """`digits` is the number of decimals to show, and null for a column of text. Neighbouring
    columns with one `group` stand under that heading."""

    key: str
    title: Text
    unit: str = ""
    digits: int | None = None
    group: Text | None = None


class Sheet(msgspec.Struct, frozen=True):
    """A cell is a number, text or null. `elements` names the node or link of each row."""

    id: str
    title: Text
    columns: list[Column]
    rows: list[list[Any]]
    element_kind: Literal["node", "link"] | None = None
    elements: list[str | None] = []
    total_rows: list[int] = []
    footnotes: list[Text] = []


Field = tuple[Column, Callable[[T], object]]


def tabulate(key: str, title: Text, items: Sequence[T], fields: Sequence[Field[T]]) -> Sheet:
    """A row for each item. A column with nothing in it is left out."""
    filled = [(column, list(map(cell_of, items))) for column, cell_of in fields]
    filled = [
        (column, cells) for column, cells in filled if any(c not in (None, "") for c in cells)
    ]
    rows = list(map(list, zip(*(cells for _, cells in filled), strict=True)))
    return Sheet(key, title, [column for column, _ in filled], rows)
