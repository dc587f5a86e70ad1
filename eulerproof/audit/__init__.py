"""Singularities give a predicted rate, errors give a measured one, and a claim is judged against both."""
