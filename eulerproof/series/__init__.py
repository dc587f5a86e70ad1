"""Weights, filters, conformal maps, Fourier series and the summation engine."""
