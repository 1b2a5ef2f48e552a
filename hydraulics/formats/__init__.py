"""Reads and writes network files, by extension."""

from os import PathLike
from pathlib import Path

import msgspec

from hydraulics import limits
from hydraulics.bulk import collector_paused
from hydraulics.catalogs import Catalogs, builtin_catalogs
from hydraulics.errors import HydraulicsError, InputError
from hydraulics.formats.decoding import decode_text
from hydraulics.formats.inp.reader import read_inp
from hydraulics.formats.inp.writer import write_inp
from hydraulics.formats.json_text import parse_json
from hydraulics.network import Network, parse_document
from hydraulics.text import Text, listing, tr

EXTENSIONS = (".json", ".inp")


def _extension(name: str) -> str:
    extension = Path(name).suffix.lower()
    if extension not in EXTENSIONS:
        raise InputError(tr("The file's name must end in {known}.", known=listing(EXTENSIONS)))
    return extension


@collector_paused()
def read_bytes(data: bytes, name: str) -> Network:
    """The network in a file's contents. Messages name the file."""
    try:
        limits.FILE_MB.check(len(data) / limits.BYTES_PER_MB)
        if _extension(name) == ".inp":
            return read_inp(data)
        return parse_document(parse_json(decode_text(data)), lenient=True)
    except HydraulicsError as error:
        raise error.within(name) from None


def read(path: str | PathLike[str]) -> Network:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.FILE_MB.value * limits.BYTES_PER_MB + 1)
    except OSError as error:
        fault = tr("The file cannot be read: {reason}.", reason=error.strerror)
        raise InputError(fault).within(path) from None
    return read_bytes(data, str(path))


def write_bytes(
    network: Network, name: str, catalogs: Catalogs | None = None, case: str | None = None
) -> tuple[bytes, list[Text]]:
    """A file's contents, and notes on what its format could not hold."""
    if _extension(name) == ".inp":
        text, notes = write_inp(network, builtin_catalogs() if catalogs is None else catalogs, case)
        return text.encode(), notes
    return msgspec.json.format(msgspec.json.encode(network.to_document())) + b"\n", []


def write(network: Network, path: str | PathLike[str], case: str | None = None) -> list[Text]:
    """Writes the file, and returns notes on what its format could not hold."""
    try:
        _extension(str(path))
    except InputError as error:
        raise error.within(path) from None
    data, notes = write_bytes(network, str(path), case=case)
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        fault = tr("The file cannot be written: {reason}.", reason=error.strerror)
        raise InputError(fault).within(path) from None
    return notes
