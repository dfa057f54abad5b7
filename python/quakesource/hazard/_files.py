"""The files of a result."""

FILES = ("uniform_hazard.csv", "curves.csv", "curves_pgv.csv", "disaggregation.csv", "map.geojson")
