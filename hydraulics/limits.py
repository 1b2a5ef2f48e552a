"""Size limits. Each is set by the environment variable that its refusal names."""

import os
from dataclasses import dataclass

from hydraulics.errors import InputError
from hydraulics.text import Text, tr


@dataclass(frozen=True)
class Limit:
    variable: str
    default: int
    what: Text

    @property
    def value(self) -> int:
        return int(os.environ.get(self.variable) or self.default)

    def refusal(self) -> Text:
        return tr(
            "Over the limit of {limit} for {what} (set by {variable}).",
            limit=self.value,
            what=self.what,
            variable=self.variable,
        )

    def check(self, amount: float) -> None:
        if amount > self.value:
            raise InputError(self.refusal())


NODES = Limit("PINGCHA_MAX_NODES", 200_000, tr("nodes in a network"))
LINKS = Limit("PINGCHA_MAX_LINKS", 200_000, tr("links in a network"))
CASES = Limit("PINGCHA_MAX_CASES", 500, tr("cases in a network"))
FILE_MB = Limit("PINGCHA_MAX_UPLOAD_MB", 100, tr("megabytes in a file"))
NESTING = Limit("PINGCHA_MAX_NESTING", 32, tr("levels of nesting"))
SECONDS = Limit("PINGCHA_MAX_SECONDS", 600, tr("seconds in a calculation"))

BYTES_PER_MB = 1024 * 1024
