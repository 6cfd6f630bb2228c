"""What GB 55001-2021 adds to the wind and snow of GB 50009. Its live loads are tables of their own."""

from math import sqrt

from ifc_loads_tables import Traced, table


def cladding_gust(gust: float, mu_z: float) -> Traced:
    rule = table("gb55001/climate", "cladding_gust")
    value = max(gust, 1 + rule["coefficient"] / sqrt(mu_z))
    return rule.trace("β", value, "", "max(βgz, 1 + 0.7/√μz)", βgz=gust, μz=mu_z)


def held_snow(angle: float) -> Traced:
    """The clause forbids the reduction but gives no value, so the snow is taken as on a flat roof."""
    return table("gb55001/climate", "held_snow").trace("μr", 1.0, "", "snow cannot slide off, so no reduction", α=angle)
