"""CECS 17:90, buried PVC-U water mains."""

import numpy as np

from hydraulics.tables import read_column

NAME = "CECS 17:90"

HOTTEST_C = 45.0  # 2.0.4


def viscosity_m2s(temperature_c: float) -> float:
    """Kinematic viscosity of water, table 3.0.3 interpolated.

    >>> round(viscosity_m2s(12.5) * 1e6, 3)
    1.225
    """
    table = "viscosity.csv"
    return 1e-6 * float(
        np.interp(
            temperature_c,
            read_column(__name__, table, "temperature_c"),
            read_column(__name__, table, "viscosity_mm2s"),
        )
    )
