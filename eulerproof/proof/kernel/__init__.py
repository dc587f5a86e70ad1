"""The kernel: the only code that can call a statement derived. docs/trust.md describes its rules."""


class UnprovedError(Exception):
    """The kernel cannot justify something. That never means that it is false."""
