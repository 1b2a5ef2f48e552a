"""What a user may say about a file that is imported, and what they are told about it."""

from dataclasses import dataclass, field
from typing import Annotated, Literal

import msgspec
from msgspec import Meta

from hydraulics.fields import Strict, about
from hydraulics.network import labels
from hydraulics.network.building import BUILDING_TYPES, BuildingType
from hydraulics.network.values import Code, Id, Name, System
from hydraulics.text import Text, tr

Encoding = Literal["utf-8", "gb18030", "big5", "utf-16-le", "utf-16-be", "cp1252"]
DrawingUnit = Literal["mm", "cm", "m", "km", "in", "ft"]
_MARKS = {"point": tr("Point: 1.5"), "comma": tr("Comma: 1,5")}


class ImportOptions(Strict, frozen=True):
    """Whatever is left out is detected. `columns` gives a column, named as `C` or `SHEET!C`, its
    role and perhaps its unit, as in `node.demand_lps:m3/h`; the role `skip` leaves it out."""

    system: Annotated[System | None, about(tr("System"), choices=labels.SYSTEMS)] = None
    code: Annotated[Code | None, about(tr("Design code"), choices=labels.CODES)] = None
    building_type: Annotated[
        BuildingType | None, about(tr("Building type"), choices=BUILDING_TYPES)
    ] = None
    catalog: Annotated[Id | None, about(tr("Catalog, where none is given"), refers="catalog")] = (
        None
    )
    encoding: Annotated[Encoding | None, about(tr("Text encoding"))] = None
    decimal: Annotated[
        Literal["point", "comma"] | None, about(tr("Decimal mark"), choices=_MARKS)
    ] = None
    header_row: Annotated[
        Annotated[int, Meta(ge=1, le=1000)] | None, about(tr("Row of the headings"))
    ] = None
    unit: Annotated[DrawingUnit | None, about(tr("Drawing's unit"))] = None
    tolerance_mm: Annotated[float, Meta(ge=0.01, le=10_000), about(tr("Join ends within"))] = 10.0
    size_labels: Annotated[bool, about(tr("Take sizes from labels"))] = True
    sheet: Name | None = None
    columns: dict[Name, Name] = msgspec.field(default_factory=dict)
    layers: tuple[str, ...] = ()


class SeenColumn(msgspec.Struct, frozen=True):
    """`role` is empty if the column is left out. `units` are those that its role may have."""

    key: str
    heading: str
    role: str
    unit: str
    units: list[str]
    examples: list[str]


class SeenTable(msgspec.Struct, frozen=True):
    sheet: str
    header_row: int
    columns: list[SeenColumn]
    roles: dict[str, Text]


class SeenLayer(msgspec.Struct, frozen=True):
    name: str
    lines: int
    chosen: bool


@dataclass
class Seen:
    """What a reader has detected so far. It outlasts a failure, so that the user can mend it."""

    encoding: str | None = None
    unit: str | None = None
    sheets: list[str] = field(default_factory=list)
    tables: list[SeenTable] = field(default_factory=list)
    layers: list[SeenLayer] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)

    def note(self, message: Text) -> None:
        if message not in self.notes:
            self.notes.append(message)
