"""The ways in which eulerproof declines to answer."""


class InputError(ValueError):
    """The input is malformed or past a stated limit. The command line exits 2."""


class OutOfReachError(ArithmeticError):
    """The question is sound, but no trustworthy answer was found. The command line exits 3."""


class TimeLimitError(OutOfReachError):
    """The time limit ran out before there was an answer."""


class DisagreementError(OutOfReachError):
    """Two computations of one value disagree, so neither is given. The argument says how."""

    def __str__(self) -> str:
        return f"two computations disagree: {self.args[0]}. That is a bug in eulerproof; please report it"
