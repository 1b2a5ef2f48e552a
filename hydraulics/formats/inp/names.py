"""Ids that EPANET can read."""

import re
from collections.abc import Iterable
from itertools import count

# At most 31 printable ASCII characters, with nothing that starts a comment, a quote or a section.
_SAFE = re.compile(r"(?!\[)[!#-:<-~]{1,31}")


class Names:
    """Keeps the ids that are safe, and gives the others new ones that clash with none."""

    def __init__(self, ids: Iterable[str], prefix: str) -> None:
        every = list(ids)
        taken = {key.upper() for key in every}
        self._spare = (name for n in count(1) if (name := f"{prefix}{n}") not in taken)
        self.changed = {key: self.new() for key in every if not _SAFE.fullmatch(key)}

    def new(self) -> str:
        return next(self._spare)

    def __getitem__(self, key: str) -> str:
        return self.changed.get(key, key)

    def remark(self, key: str) -> str:
        """The comment that keeps a changed id on its line."""
        return f";{key}" if key in self.changed else ""
