"""Boyd's paper as claims, one file per result. The files sort in reading order."""
