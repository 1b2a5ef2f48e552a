"""The example networks that ship with the product."""

from functools import cache
from importlib.resources import files

from hydraulics.formats import read_bytes
from hydraulics.network import Network

EXAMPLES = (
    "washroom-ring",
    "market-town",
    "hill-zone",
    "six-storey-block",
    "zoned-high-rise",
    "hotel-hot-water",
)


@cache
def example(key: str) -> Network:
    return read_bytes(files(__name__).joinpath(f"{key}.json").read_bytes(), f"{key}.json")
