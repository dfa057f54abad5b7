"""The files of a result."""

FILES = (
    "model.toml",
    "frequencies.csv",
    "sites.csv",
    "events.csv",
    "residuals.csv",
    "smooth_curve.csv",
)
