"""The network document: its types, and the checks that it is sound."""

from typing import Any

import msgspec

from hydraulics import limits
from hydraulics.errors import InputError
from hydraulics.network.document import Case, Link, Network, Node, Settings
from hydraulics.network.integrity import integrity_problems
from hydraulics.network.shape import ShapeCheck
from hydraulics.text import tr

__all__ = ["Case", "Link", "Network", "Node", "Settings", "parse_document"]


def parse_document(data: Any, *, lenient: bool = False) -> Network:
    """A sound, though perhaps incomplete, network from JSON data; or every fault in it."""
    if isinstance(data, dict):
        for key, limit in (
            ("nodes", limits.NODES),
            ("links", limits.LINKS),
            ("cases", limits.CASES),
        ):
            if isinstance(data.get(key), list):
                limit.check(len(data[key]))
    try:
        network = msgspec.convert(data, Network)
    except msgspec.ValidationError:
        network = _mend_or_explain(data, lenient)
    if problems := list(integrity_problems(network)):
        raise InputError(problems)
    return network


def _mend_or_explain(data: Any, lenient: bool) -> Network:
    check = ShapeCheck(data, lenient=lenient)
    if check.problems:
        raise InputError(check.problems)
    try:
        return msgspec.convert(check.mended, Network)
    except msgspec.ValidationError as error:
        raise InputError(tr("Not a network document: {reason}", reason=error)) from None
