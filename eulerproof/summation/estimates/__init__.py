"""Values with no bound on their error. They check a certified value, or stand in where there is none."""
