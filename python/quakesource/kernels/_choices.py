"""The words that kernels take as options, apart from NumPy so that `--help` can list them."""

RESAMPLINGS = ("band-limited", "linear", "none")
RVT_METHODS = ("bj84", "cl56", "bt15")
WINDOWS = ("saragoni-hart", "boxcar")
