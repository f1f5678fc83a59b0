"""The inputs of the model."""

from dataclasses import dataclass, fields

from gtoqirr.checks import (
    BELOW_ONE,
    FRACTION,
    NOT_NEGATIVE,
    POSITIVE,
    Quantity,
    checked,
    common_shape,
)
from gtoqirr.equality import equal_fields


@dataclass(frozen=True, kw_only=True)
class Part:
    """One part, or many when fields are arrays.

    Copy one with ``dataclasses.replace``. ``rework_time`` and ``setup_cost`` stay None unless
    given, so their defaults follow the machining time and the setup time of each copy. Money may
    be in any one currency.

    Parameters
    ----------
    demand : float or array
        d, good units a year.
    material_cost : float or array
        M_c, the raw material, in dollars a unit.
    setup_time : float or array
        t_s, minutes a lot.
    machining_time : float or array
        t_m1, minutes a unit.
    cell_rate : float or array
        k, dollars a year of cell time.
    carrying_rate : float or array
        i, the fraction of its value that inventory costs to hold for a year.
    inspection_time : float or array
        t_i, minutes an inspection.
    rework_time : float or array
        t_mr, minutes a reworked unit. None means t_m1.
    reject_fraction : float or array
        p0, the fraction of the units started that are rejected (scrapped).
    rework_fraction : float or array
        p1r, the fraction of the units started that are reworked.
    inspection_cost : float or array
        I_c, dollars an inspection.
    rework_passes : float or array
        n, how many times Eq. (6) charges a reworked unit's value.
    setup_cost : float or array
        A, dollars a lot. None means k t_s.
    minutes_per_year : float or array
        The working year, in minutes.
    """

    demand: Quantity
    material_cost: Quantity
    setup_time: Quantity
    machining_time: Quantity
    cell_rate: Quantity
    carrying_rate: Quantity
    inspection_time: Quantity = 0
    rework_time: Quantity | None = None
    reject_fraction: Quantity = 0
    rework_fraction: Quantity = 0
    inspection_cost: Quantity = 0
    rework_passes: Quantity = 1
    setup_cost: Quantity | None = None
    minutes_per_year: Quantity = 120_000

    __eq__ = equal_fields

    def __post_init__(self) -> None:
        for field in fields(Part):
            value = getattr(self, field.name)
            if value is None and field.default is None:
                continue
            # The class is frozen, so an ordinary assignment would be refused.
            object.__setattr__(self, field.name, checked(field.name, value, RANGES[field.name]))
        common_shape(self.inputs())

    def inputs(self) -> dict[str, Quantity | None]:
        """Return the fields by name."""
        return {name: getattr(self, name) for name in RANGES}


DEFAULTS = {field.name: field.default for field in fields(Part)}
RANGES = dict.fromkeys(DEFAULTS, NOT_NEGATIVE) | {
    "demand": POSITIVE,
    "carrying_rate": FRACTION,
    "reject_fraction": BELOW_ONE,
    "rework_fraction": FRACTION,
    "minutes_per_year": POSITIVE,
}
SETUP_COST_MARGIN = 0.01  # a given A further than this from k t_s gets a warning
