//! The numerical kernels of quakesource. Only `bindings` knows of Python.

#[cfg(feature = "python")]
mod bindings;
