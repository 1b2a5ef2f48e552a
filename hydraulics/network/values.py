"""The kinds of value that a document's fields hold, and the systems that fields belong to."""

from typing import Annotated, Any, Literal

from msgspec import Meta

ONE_LINE = r"^[^\x00-\x1f\x7f]*$(?!\n)"
Id = Annotated[str, Meta(min_length=1, max_length=100)]
Name = Annotated[str, Meta(max_length=200, pattern=ONE_LINE)]
Prose = Annotated[str, Meta(max_length=10_000)]
Signed = Annotated[float, Meta(ge=-1e7, le=1e7)]
Amount = Annotated[float, Meta(ge=0, le=1e7)]
Positive = Annotated[float, Meta(gt=0, le=1e7)]
Measure = Annotated[float, Meta(ge=1e-4, le=1e7)]  # safe to divide by
Percent = Annotated[float, Meta(ge=0, le=100)]
Temperature = Annotated[float, Meta(ge=-50, le=100)]
Counts = dict[Id, Annotated[int, Meta(ge=0, le=1_000_000)]]
Extra = dict[str, Any] | None

System = Literal[
    "distribution", "building_supply", "hot_water", "irrigation", "drainage", "rainwater"
]
Code = Literal["GB 50015-2019", "GBJ 15-88"]

COLD = ("building_supply",)
HOT = ("hot_water",)
BUILDING = (*COLD, *HOT)
OUTDOOR = ("distribution", "irrigation")
PRESSURISED = (*OUTDOOR, *BUILDING)
DRAINAGE = ("drainage",)
RAIN = ("rainwater",)
GRAVITY = (*DRAINAGE, *RAIN)
WITH_FIXTURES = (*BUILDING, *DRAINAGE)
