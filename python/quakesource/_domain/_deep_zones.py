"""Where earthquakes occur below the lithosphere."""

import numpy as np

from quakesource._base import Floats, Mask

#: Outside the zones, no earthquake is known to lie deeper.
DEEP_KM = 100.0

# South, north, west and east, in degrees: generous boxes around the subducted slabs.
_ZONES = np.array(
    [
        (-12, 30, 90, 180),  # Burma and the Sunda arc to the Marianas and Solomons
        (30, 62, 125, 180),  # Japan, the Kurils and Kamchatka
        (-50, -12, 160, 194),  # Vanuatu, Tonga and New Zealand
        (49, 66, 180, 220),  # the Aleutians and Alaska
        (5, 22, 253, 303),  # Mexico, Central America and the Antilles
        (-47, 5, 277, 300),  # the Andes
        (-64, -53, 298, 338),  # the South Sandwich and South Shetland arcs
        (25, 41, 55, 82),  # Makran, the Hindu Kush and the Pamir
        (38, 45, 43, 55),  # the Caucasus and the Caspian
        (45, 47, 25, 28),  # Vrancea
        (33, 41, 19, 35),  # the Hellenic and Cyprus arcs
        (36, 42, 11, 19),  # the Calabrian arc
        (34, 38, 352, 358),  # the Alboran Sea
    ]
)


def in_deep_zone(latitude: Floats, longitude: Floats) -> Mask:
    inside, east = np.zeros(len(latitude), bool), longitude % 360
    for south, north, first, last in _ZONES:
        inside |= (latitude >= south) & (latitude <= north) & (east >= first) & (east <= last)
    return inside
