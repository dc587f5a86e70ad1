"""Files of Fourier coefficients: bytes to cells, cells to numbers, and numbers to a series."""

from eulerproof.series.tables.source import series_from_file

__all__ = ["series_from_file"]
