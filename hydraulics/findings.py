"""What a calculation has to say besides its numbers."""

from typing import Any, Literal

import msgspec

from hydraulics.text import Text

Level = Literal["must", "shall", "should", "note"]


class Finding(msgspec.Struct, frozen=True):
    """A limit that is not met, or a note. `standard` is empty when no standard sets the limit."""

    id: str
    level: Level
    message: Text
    standard: str = ""
    clause: str = ""
    element: str | None = None
    element_kind: Literal["node", "link"] | None = None
    value: float | None = None
    limit: float | None = None
    unit: str = ""
    case: str | None = None
    extra: dict[str, Any] | None = None


def note(key: str, message: Text, standard: str = "", clause: str = "") -> Finding:
    return Finding(key, "note", message, standard, clause)
