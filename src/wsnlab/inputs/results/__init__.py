"""Results made by other programs, brought into the shape of our own."""

from wsnlab.inputs.results.read import Results, read_results

__all__ = ["Results", "read_results"]
