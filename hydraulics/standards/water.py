"""Properties of water that the standards use without giving."""

SPECIFIC_HEAT_J_PER_KG_C = 4187.0


def density_kg_m3(temperature_c: float) -> float:
    """At atmospheric pressure, by Kell's equation.

    >>> [round(density_kg_m3(t), 1) for t in (4, 20, 60, 100)]
    [1000.0, 998.2, 983.2, 958.4]
    """
    terms = (999.83952, 16.945176, -7.9870401e-3, -46.170461e-6, 105.56302e-9, -280.54253e-12)
    top = sum(term * temperature_c**power for power, term in enumerate(terms))
    return top / (1 + 16.879850e-3 * temperature_c)
