"""GBJ 15-88 chapter 3: drains, stacks, vents and roof rain."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from hydraulics.tables import read_column, read_table

FULLEST = 0.938  # the fill at which a round pipe carries most
CISTERN_PERCENT = 12.0  # 3.4.6
STACK_ACCESS_M = 10.0  # 3.5.3
OUTLET_LPS = {100: 12.0, 150: 26.0}  # table 3.10.22
HANGING_FILL = 0.8  # table 3.10.27
LEAST_HANGING_SLOPE = 0.005  # 3.10.28
_SIZES = (32, 40, 50, 75, 100, 125, 150, 200, 250, 300)
_ACCESS_M = {  # table 3.5.3, up to each size: between inspection openings, and clean-outs
    "industrial": ((75, 15, 10), (150, 20, 15), (math.inf, 25, 25)),
    "domestic": ((75, 12, 8), (150, 15, 10), (math.inf, 20, 20)),
    "foul": ((75, 10, 6), (150, 12, 8), (math.inf, 15, 15)),
}


def nominal_mm(bore_mm: float) -> float:
    """The tables' size nearest to a bore.

    >>> [nominal_mm(bore) for bore in (46, 84, 103.6, 118.6, 400)]
    [50, 75, 100, 125, 400]
    """
    return round(bore_mm) if bore_mm > 325 else min(_SIZES, key=lambda dn: abs(dn - bore_mm))


@cache
def tabled(column: str, dn: float) -> float | None:
    """A column of `drains.csv`, at the largest size within `dn` that has a value."""
    rows = [row for row in read_table(__package__, "drains.csv") if row[column]]
    within = [row for row in rows if float(row["dn"]) <= dn]
    return float(within[-1][column]) if within else None


def drain_flow_lps(units: float, alpha: float, largest_lps: float) -> float:
    """q = 0.12·α·√N + q_max, 3.4.5.

    >>> round(drain_flow_lps(9, 2, 1.5), 2)
    2.22
    """
    return 0.12 * alpha * math.sqrt(units) + largest_lps


def part_full(bore_mm: float, fill: float) -> tuple[float, float]:
    """The wetted area in m², and the hydraulic radius in m."""
    bore, angle = bore_mm / 1000, 2 * math.acos(1 - 2 * fill)
    area = bore**2 / 8 * (angle - math.sin(angle))
    return area, area / (angle * bore / 2) if area > 0 else 0.0


def manning_velocity_mps(radius_m: float, slope: float, n: float) -> float:
    """v = R^⅔·I^½ / n, 3.4.7."""
    return math.pow(radius_m, 2 / 3) * math.sqrt(slope) / n


def capacity_lps(bore_mm: float, slope: float, n: float, fill: float) -> float:
    """What a drain carries at a fill.

    >>> round(capacity_lps(150, 0.015, 0.013, 0.6), 2)
    12.53
    """
    area, radius = part_full(bore_mm, fill)
    return 1000 * area * manning_velocity_mps(radius, slope, n)


def fill_at(flow_lps: float, bore_mm: float, slope: float, n: float) -> float | None:
    """The least fill that carries a flow; None if the pipe cannot carry it with a free surface.

    >>> round(fill_at(12.53, 150, 0.015, 0.013), 3)
    0.6
    """
    if flow_lps <= 0:
        return 0.0
    if flow_lps > capacity_lps(bore_mm, slope, n, FULLEST):
        return None
    low, high = 0.0, FULLEST
    for _ in range(45):
        middle = (low + high) / 2
        enough = capacity_lps(bore_mm, slope, n, middle) >= flow_lps
        low, high = (low, middle) if enough else (middle, high)
    return high


def stack_capacity_lps(dn: float, vent: str, height_m: float) -> float:
    """Tables 3.4.14-1 and -2. A stack larger than they list is given their largest's.

    >>> stack_capacity_lps(100, "dedicated", 30), round(stack_capacity_lps(100, "none", 3.5), 2)
    (9.0, 2.08)
    """
    if vent != "none":
        return tabled(f"stack:{vent}", dn) or tabled("stack:extended", dn) or 0.0
    if (size := max((one for one in (50, 75, 100, 125) if one <= dn), default=None)) is None:
        return 0.0
    heights = read_column(__package__, "unvented_stacks.csv", "height_m")
    return float(
        np.interp(height_m, heights, read_column(__package__, "unvented_stacks.csv", str(size)))
    )


def vent_stack_mm(dn: float, length_m: float) -> float:
    """Table 3.6.7 with its first note; beyond the table, half the stack's size (3.6.7)."""
    return dn if length_m > 50 else max(tabled("vent_stack_mm", dn) or dn, dn / 2)


def combined_vent_mm(sizes_mm: Sequence[float]) -> float:
    """The largest vent's area, and a quarter of the others', 3.6.8.

    >>> round(combined_vent_mm([100, 100, 100]), 1)
    122.5
    """
    largest = max(sizes_mm)
    return math.sqrt(largest**2 + 0.25 * (sum(size**2 for size in sizes_mm) - largest**2))


def lowest_branch_m(storeys: int, enlarged: bool = False) -> float:
    """Table 3.3.18; a step less if the drain below the stack is a size larger."""
    step = sum(storeys > most for most in (4, 6, 19))
    return (0.45, 0.75, 3.0, 6.0)[max(step - enlarged, 0)]


def access_spacing_m(dn: float, wastewater: str, access: str | None) -> float:
    """Table 3.5.3."""
    row = next(row for row in _ACCESS_M[wastewater] if dn <= row[0])
    return row[1] if access == "inspection" else row[2]


def longest_outlet_m(dn: float) -> float:
    """Table 3.5.9."""
    return 10 if dn <= 50 else 12 if dn <= 75 else 15 if dn <= 100 else 20


def rain_flow_lps(area_m2: float, intensity_lps_ha: float, factor: float) -> float:
    """q = k·F·q5 / 10000, 3.10.23.

    >>> round(rain_flow_lps(877.5, 323, 1.5), 2)
    42.51
    """
    return factor * area_m2 * intensity_lps_ha / 10_000


def storm_intensity_lps_ha(a: float, c: float, b: float, n: float, years: float) -> float:
    """A local storm formula, q = A·(1 + C·lg P) / (t + b)ⁿ, at the 5 minutes of 3.10.18.

    >>> round(storm_intensity_lps_ha(2000, 0.8, 11, 0.75, 10), 1)
    450.0
    """
    return a * (1 + c * math.log10(years)) / math.pow(5 + b, n)


def buried_rain_fill(dn: float, closed: bool) -> float:
    """Table 3.10.27."""
    return 1.0 if closed else 0.5 if dn <= 300 else 0.65 if dn < 500 else 0.8
