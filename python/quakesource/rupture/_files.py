"""The files of a result."""

FILES = ("rupture.json", "aftershocks.geojson", "evolution.csv")
