"""The example networks that ship with the product."""

from functools import cache
from importlib.resources import files

from hydraulics.formats import read_bytes
from hydraulics.network import Network

EXAMPLES = (
    "washroom-ring",
    "market-town",
    "hill-zone",
    "village-ring",
    "well-irrigation",
    "six-storey-block",
    "zoned-high-rise",
    "hotel-hot-water",
    "hotel-drainage",
    "workshop-roof",
)


@cache
def example(key: str) -> Network:
    return read_bytes(files(__name__).joinpath(f"{key}.json").read_bytes(), f"{key}.json")
