"""The numerical side of a verdict: sample points, evaluation, and counterexamples."""
