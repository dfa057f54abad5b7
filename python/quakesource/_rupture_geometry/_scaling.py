"""The size of a rupture by Wells and Coppersmith (1994), for all types of fault."""


def scaling_length_km(magnitude: float) -> float:
    """The subsurface length."""
    return float(10 ** (-2.44 + 0.59 * magnitude))


def scaling_width_km(magnitude: float) -> float:
    """The down-dip width."""
    return float(10 ** (-1.01 + 0.32 * magnitude))
