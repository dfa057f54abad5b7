"""Time the response spectra on steady noise, which leaves their searches the least to prune."""

from functools import partial

from kernels import Row, main, work

ROWS = [
    Row("Response, steady noise", partial(work.response, "band-limited", steady=True), 100, 12),
    Row("RotD50, steady noise", partial(work.rotd50, steady=True), 10, 25),
]

if __name__ == "__main__":
    main(ROWS, __doc__)
