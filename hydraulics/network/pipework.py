"""A pipe's make-up: its own values, then the settings'."""

from msgspec.structs import asdict, replace

from hydraulics.network.building import Pipework
from hydraulics.network.document import Link, Network

_UNSTATED = Pipework()


def pipework_of(link: Link, network: Network) -> Pipework:
    usual = network.settings.pipework or _UNSTATED
    if link.pipework is None:
        return usual
    return replace(usual, **{k: v for k, v in asdict(link.pipework).items() if v is not None})
