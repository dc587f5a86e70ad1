"""The eight figures of the paper."""
