"""The constants that turn a corner frequency into a radius."""

import math

# Stated here too, since the options are read before NumPy is loaded.
_BRUNE = 2.34 / (2 * math.pi)
#: k in r = k β / fc, for S and for P. Hanks and Wyss (1972) carried Brune's over to P.
RADIUS_CONSTANTS = {
    "brune": (_BRUNE, _BRUNE * math.sqrt(3)),
    "madariaga": (0.21, 0.32),
    "kaneko-shearer": (0.26, 0.38),
}
