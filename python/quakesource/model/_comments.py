"""What a written model file says above each key."""

COMMENTS = {
    "magnitude_range": "Using the model outside these ranges gives a warning.",
    "crust": (
        "Rows of depth (km), shear velocity (km/s) and density (g/cm3), straight in between.\n"
        "They give the rock around a recorded event, and its travel times.\n"
        "A fourth column may give the P velocity (km/s); two rows at one depth make an interface."
    ),
    "vp_over_vs": "P velocity over shear velocity, at every depth.",
    "source.spectrum": "One of brune, two-corner, atkinson1993 and table.",
    "source.log_fa": "Each pair [a, b] means log10 of the value = a + b M.",
    "source.table": "Rows of frequency (Hz), then acceleration at 1 km (m/s) for each magnitude.",
    "source.duration_weights": "Source duration = first / lower corner + second / upper corner.",
    "source.velocity_km_s": "Shear velocity and density at the usual source depth.",
    "source.radiation": "Mean S radiation, its share on one horizontal, and the free surface.",
    "source.magnitude_offset": "M = (log10 M0 - offset) / 1.5, with M0 in N m.",
    "source.stress_drop_mpa": "Brune's stress (1 MPa is 10 bars). Fixed corners ignore it.",
    "path.spreading": "Amplitude falls as R^-b from 1 km; b changes at each hinge.",
    "path.hinge_per_depth": "For deep events, the first hinge moves out to this many depths.",
    "path.q0": "Q = q0 f^q_exponent.",
    "path.q_table": "Rows of frequency (Hz) and Q, straight in log-log between and beyond.",
    "path.velocity_km_s": "The velocity that goes with Q.",
    "path.duration": "Rows of distance (km) and path duration (s).",
    "path.duration_s_per_km": "Growth of the path duration, beyond any rows.",
    "path.saturation": "Rows of magnitude and h (km); distance R becomes sqrt(R^2 + h^2).",
    "path.t_star_by_distance": "Rows of km and t* (s), which `source` adds to a station's kappa.",
    "path.t_star_by_depth": "The same, by the source's depth.",
    "site.kappa_s": "High-frequency loss exp(-pi kappa f).",
    "site.fmax_hz": "High cut (1 + (f / fmax)^8)^-0.5.",
    "site.corner_sigma": "The error, in log10, that the stations' own spectra leave in a corner.",
    "site.stations": "Each station's amplification over the reference site: frequency, factor.",
    "magnitude.formula": "Rows [a, b, c]: ML = log10 A + a log10 R + b R + c, in mm and km.",
    "magnitude.hinges_km": "Beyond each of these distances, the next row of the formula holds.",
    "magnitude.table": "Rows of distance (km) and -log10 A0, for A in mm.",
    "magnitude.components": "The mean or the larger of the horizontals, or the vertical.",
    "magnitude.magnification": "Magnification and damping of the Wood-Anderson seismograph.",
    "magnitude.stations": "What is added to each station's ML.",
    "motion.window_peak": "The Saragoni-Hart window peaks at this share, and ends at this level.",
    "motion.window_stretch": "Its length, as multiples of the source and the path duration.",
    "motion.tectonics": "Which of Boore and Thompson's tables applies: active or stable.",
    "site.amplification": "Rows of frequency (Hz) and horizontal amplification.",
    "site.h_over_v": "Rows of frequency (Hz) and horizontal over vertical motion on such ground.",
}
