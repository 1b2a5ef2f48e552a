"""GBJ 15-88 chapter 2: cold water."""

import math
from collections.abc import Iterable

from hydraulics.tables import read_table

VELOCITY_MPS = 2.0  # 2.6.8
HYDRANT_VELOCITY_MPS = 2.5
LEAST_INLET_MM = 20.0  # 2.6.7
METER_LOSS_KPA = {"rotary": 24.5, "helical": 12.8}  # 2.6.11
METER_LOSS_IN_FIRE_KPA = {"rotary": 49.0, "helical": 29.4}
LOCAL_LOSS_PERCENT = {"domestic": 25.0, "shared": 20.0, "hydrant": 10.0}  # the least, 2.6.9


def square_root_flow_lps(units: float, alpha: float, k: float) -> float:
    """q = 0.2·α·√N + k·N, 2.6.4. The root covers N alone.

    >>> round(square_root_flow_lps(25, alpha=1.02, k=0.0045), 4)
    1.1325
    """
    return 0.2 * alpha * math.sqrt(units) + k * units


def simultaneous_flow_lps(kinds: Iterable[tuple[float, float, float]]) -> float:
    """q = Σ q0·n0·b, 2.6.5 and 3.4.6. Each kind is its rated flow, its number and its percentage.

    >>> round(simultaneous_flow_lps([(0.15, 10, 100), (0.1, 4, 20)]), 2)
    1.58
    """
    return math.fsum(flow * count * percent / 100 for flow, count, percent in kinds)


def simultaneous_percent(building_type: str) -> dict[str, float]:
    """Tables 2.6.5-1 to 2.6.5-4; empty for a type that they do not cover.

    >>> simultaneous_percent("bathhouse")["bath"]
    50.0
    """
    rows = read_table(__package__, "simultaneous.csv")
    return {row["fixture"]: float(row[building_type]) for row in rows if row.get(building_type)}


def hose_resistance(hose_mm: int, hose: str) -> float:
    """A of table 2.6.10-1, in kPa a metre at 1 L/s."""
    rows = read_table(__package__, "hoses.csv")
    return next(float(row[hose]) for row in rows if int(row["hose_mm"]) == hose_mm)


def nozzle_coefficient(nozzle_mm: int) -> float:
    """B of table 2.6.10-2, in (L/s)² a kPa."""
    rows = read_table(__package__, "nozzles.csv")
    return next(float(row["b"]) for row in rows if int(row["nozzle_mm"]) == nozzle_mm)


def hydrant_pressure_kpa(
    jet_flow_lps: float, nozzle_mm: int, hose_mm: int, hose: str, hose_length_m: float
) -> float:
    """H = A·L·q² + q²/B, 2.6.10.

    >>> round(hydrant_pressure_kpa(5.6, 19, 65, "lined", 25), 1)
    212.3
    """
    resistance = hose_resistance(hose_mm, hose) * hose_length_m + 1 / nozzle_coefficient(nozzle_mm)
    return resistance * jet_flow_lps**2


def meter_loss_kpa(flow_m3h: float, meter: str, rated_m3h: float) -> float:
    """h = q²/K, 2.6.11. K is a rotary meter's characteristic flow squared over 100, or a helical
    meter's capacity squared over 10.

    >>> meter_loss_kpa(2.5, "rotary", 5)
    25.0
    """
    return flow_m3h**2 / (rated_m3h**2 / (100 if meter == "rotary" else 10))
