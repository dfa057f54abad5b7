"""Numerical kernels: checked NumPy wrappers over the Rust extension."""
