"""The files of a result."""

FILES = ("scaling.csv", "sites.csv")
