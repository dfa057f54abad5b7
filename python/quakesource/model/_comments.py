"""What a written model file says above each key."""

COMMENTS = {
    "crust": (
        "Rows of depth (km), shear velocity (km/s) and density (g/cm3), straight in between.\n"
        "They give the rock around a recorded event, and its travel times."
    ),
    "source.velocity_km_s": "Shear velocity and density at the usual source depth.",
    "source.radiation": "Mean S radiation, its share on one horizontal, and the free surface.",
    "source.magnitude_offset": "M = (log10 M0 - offset) / 1.5, with M0 in N m.",
    "source.stress_drop_mpa": "Brune's stress parameter; 1 MPa is 10 bars.",
    "path.spreading": "Amplitude falls as R^-b from 1 km; b changes at each hinge.",
    "path.hinge_per_depth": "For deep events, the first hinge moves out to this many depths.",
    "path.q0": "Q = q0 f^q_exponent.",
    "path.q_table": "Rows of frequency (Hz) and Q, straight in log-log between and beyond.",
    "path.velocity_km_s": "The velocity that goes with Q.",
    "site.amplification": "Rows of frequency (Hz) and horizontal amplification.",
    "site.h_over_v": "Rows of frequency (Hz) and horizontal over vertical motion on such ground.",
}
