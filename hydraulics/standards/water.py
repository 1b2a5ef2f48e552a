"""Properties of water that the standards use without giving."""

SPECIFIC_HEAT_J_PER_KG_C = 4187.0


def density_kg_m3(temperature_c: float) -> float:
    """At atmospheric pressure, by Thiesen's equation with Tilton and Taylor's constants.

    >>> [round(density_kg_m3(t), 1) for t in (4, 20, 60)]
    [1000.0, 998.2, 983.2]
    """
    t = temperature_c
    return 1000 * (1 - (t + 288.9414) * (t - 3.9863) ** 2 / (508929.2 * (t + 68.12963)))
