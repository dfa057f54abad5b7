"""The files of a result."""

FILES = ("components.csv", "spectra.csv", "pairs.csv", "rotd.csv", "rejected.csv")
