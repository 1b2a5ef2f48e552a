"""GB/T 20203-2017, piped irrigation."""

from hydraulics.tables import read_table

NAME = "GB/T 20203-2017"


def friction_coefficients(material: str) -> tuple[float, float, float]:
    """f, m and b of formula (14), from table 4.

    >>> friction_coefficients("rigid-plastic")
    (94800.0, 1.77, 4.77)
    """
    row = next(row for row in read_table(__name__, "friction.csv") if row["material"] == material)
    return float(row["f"]), float(row["m"]), float(row["b"])
