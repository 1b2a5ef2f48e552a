"""GB/T 20203-2017 appendix A: the velocity below which silt settles.

Its stated units are doubtful. D is taken in metres, and (A.3) in SI units throughout.
"""

import math

import numpy as np

from hydraulics.tables import read_column

FINE_UP_TO_MM = 0.07
COARSEST_MM = 0.15
_TEMPERATURES_C = (0, 10, 20, 30)


def knoroz_mps(grain_mm: float, percent: float, density: float, bore_mm: float) -> float:
    """(A.1) up to 0.07 mm, and (A.2) up to 0.15 mm.

    >>> round(knoroz_mps(0.05, 1, 2.7, 1000), 3), round(knoroz_mps(0.1, 8, 2.7, 1000), 3)
    (0.886, 1.52)
    """
    beta, bore = (density - 1) / 1.7, bore_mm / 1000
    if grain_mm <= FINE_UP_TO_MM:
        return 0.2 * beta * (1 + 3.43 * math.pow(percent * bore**0.75, 0.25))
    return 0.255 * beta * (1 + 2.48 * math.cbrt(percent) * math.pow(bore, 0.25))


def settling_mm_per_s(grain_mm: float, temperature_c: float) -> float:
    """Table A.1, interpolated both ways.

    >>> round(settling_mm_per_s(0.05, 15), 2)
    1.48
    """
    grains = read_column(__package__, "settling.csv", "grain_mm")
    columns = (read_column(__package__, "settling.csv", str(one)) for one in _TEMPERATURES_C)
    by_temperature = [np.interp(grain_mm, grains, column) for column in columns]
    return float(np.interp(temperature_c, _TEMPERATURES_C, by_temperature))


def yellow_river_mps(
    settling: float, percent: float, density: float, bore_mm: float, by_gravity: bool
) -> float:
    """v = 1.96·K·Sv^0.234·(g·D·ω²·(ρs − ρ)/ρ)^¼, (A.3), ω being in mm/s."""
    root = math.pow(9.80665 * bore_mm / 1000 * (settling / 1000) ** 2 * (density - 1), 0.25)
    return 1.96 * (1.05 if by_gravity else 1.0) * math.pow(percent, 0.234) * root
