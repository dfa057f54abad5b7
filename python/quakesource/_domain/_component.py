"""The components of motion that a flatfile may hold. Naming them loads no NumPy."""

COMPONENTS = ("vertical", "horizontal")
