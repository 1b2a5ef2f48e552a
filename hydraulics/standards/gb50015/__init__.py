"""The parts of GB 50015-2019 that could be established without its full text.

Each value has a model-labelled basis: read in the text, from a secondary source, or unchecked.
"""

import math
from functools import cache

import numpy as np

from hydraulics.tables import read_column

NAME = "GB 50015-2019"

FITTING_PRESSURE_KPA = 600.0  # these five: 3.4.2 to 3.4.6, text
ZONE_STATIC_KPA = 450.0
ZONE_STATIC_WITH_HOT_WATER_KPA = 550.0
TAP_PRESSURE_KPA = 200.0
DWELLING_INLET_KPA = 350.0
U0_RANGE_PERCENT = (1.0, 8.0)  # appendix B, secondary
FLUSH_VALVE_UNITS = 0.5  # these two: 3.7.7, unchecked
FLUSH_VALVE_LPS = 1.2
LEAST_LOCAL_LOSS_PERCENT = 15.0  # 3.7.15, secondary
METER_LOSS_KPA = {"dwelling": 10.0, "service": 30.0, "fire": 50.0}  # 3.7.16, unchecked


def mean_probability_percent(
    quota_l_per_day: float, people: float, hourly_factor: float, units: float, hours: float
) -> float:
    """U0 = 100·q·m·Kh / (0.2·N·T·3600), 3.7.5 (secondary).

    >>> round(mean_probability_percent(250, 3.5, 2.8, 4, 24), 2)
    3.54
    """
    return 100 * quota_l_per_day * people * hourly_factor / (0.2 * units * hours * 3600)


@cache
def _appendix_b() -> tuple[list[float], list[float]]:
    return read_column(__name__, "alpha_c.csv", "u0_percent"), read_column(
        __name__, "alpha_c.csv", "alpha_c"
    )


def alpha_c(u0_percent: float) -> float:
    """Appendix B, interpolated.

    >>> round(alpha_c(2.25), 6)
    0.013045
    """
    return float(np.interp(u0_percent, *_appendix_b()))


def outflow_probability(units: float, coefficient: float) -> float:
    """U = (1 + αc·(N − 1)^0.49) / √N, and 1 up to N = 1; 3.7.5. The flow is 0.2·U·N.

    >>> round(outflow_probability(100, 0.01939), 4)
    0.1184
    """
    return 1.0 if units <= 1 else (1 + coefficient * math.pow(units - 1, 0.49)) / math.sqrt(units)


def velocity_limit_mps(nominal_mm: float) -> float:
    """3.7.13 (secondary)."""
    return 1.0 if nominal_mm < 25 else 1.2 if nominal_mm < 50 else 1.5 if nominal_mm < 80 else 1.8
