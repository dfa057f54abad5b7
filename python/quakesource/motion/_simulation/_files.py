"""The files of a result."""

FILES = (
    "ground_motion.csv",
    "ground_motion_versus.csv",
    "equations.csv",
    "bias.csv",
    "residuals.csv",
    "accelerograms/M*_R*_[0-9][0-9][0-9]*",
)
