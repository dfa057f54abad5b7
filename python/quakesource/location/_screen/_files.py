"""The files of a result."""

FILES = ("criteria.csv", "first_motions.csv")
