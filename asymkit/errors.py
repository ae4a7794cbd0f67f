"""The exceptions that asymkit raises on purpose, each with its exit status on the command line."""


class AsymkitError(Exception):
    """Base class. The message names the cause and is written for the user."""

    exit_status = 2


class InputError(AsymkitError, ValueError):
    """The input is malformed or out of range."""


class UnsupportedError(InputError):
    """The input is well formed, but a condition of the method fails for it."""


class ConvergenceError(AsymkitError, ArithmeticError):
    """No solution was found, or the accuracy that was asked for was not reached."""

    exit_status = 3


class FitError(ConvergenceError):
    """A sequence does not have the form that was to be fitted, or is too short to tell."""
