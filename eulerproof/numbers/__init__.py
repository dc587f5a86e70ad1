"""Precision scopes, evaluation of formulas in mpmath and Arb, and the formula parser."""
