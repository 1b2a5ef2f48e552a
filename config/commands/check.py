"""`pingcha check`."""

from argparse import Namespace

import hydraulics
from hydraulics.catalogs import builtin_catalogs
from hydraulics.reports.terminal import printable
from hydraulics.review import review
from hydraulics.serialise import to_json
from hydraulics.text import tr


def check(arguments: Namespace) -> int:
    """2 if the network cannot be calculated as it is."""
    findings = review(hydraulics.read(arguments.file), builtin_catalogs())
    if arguments.json:
        print(to_json(findings, arguments.lang).decode())
    else:
        for message in [one.message for one in findings] or [tr("Nothing was found.")]:
            print(printable(message, arguments.lang))
    return 2 if any(finding.level == "must" for finding in findings) else 0
