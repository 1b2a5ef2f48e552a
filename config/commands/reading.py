"""Reads the file that a command names, with its options and the user's own catalogs."""

from argparse import Namespace
from pathlib import Path

from config.commands.parameters import parameters
from hydraulics import InputError, Network, formats
from hydraulics.catalogs import Catalogs, builtin_catalogs
from hydraulics.catalogs.own import own_catalog
from hydraulics.formats.decoding import decode_text
from hydraulics.formats.importing import ImportOptions
from hydraulics.formats.json_text import parse_json
from hydraulics.network.shape import converted


def catalogs_of(arguments: Namespace) -> Catalogs:
    catalogs = dict(builtin_catalogs())
    for path in getattr(arguments, "own_catalog", None) or ():
        data = formats.contents(path)
        try:
            own = own_catalog(parse_json(decode_text(data)))
        except InputError as error:
            raise error.within(path) from None
        catalogs[own.id] = own
    return catalogs


def options_of(arguments: Namespace) -> ImportOptions:
    given = {name: getattr(arguments, name, None) for name in ImportOptions.__struct_fields__}
    given["columns"] = parameters(given["columns"] or ())
    return converted(
        {name: value for name, value in given.items() if value is not None},
        ImportOptions,
        lenient=True,
    )


def network_of(path: Path, arguments: Namespace, catalogs: Catalogs) -> Network:
    return formats.read(path, options_of(arguments), catalogs)
