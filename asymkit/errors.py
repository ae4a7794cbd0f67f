"""The exceptions that asymkit raises on purpose, each with its exit status on the command line."""

from typing import Any


class AsymkitError(Exception):
    """The base class of asymkit's errors. The message names the cause and is written for the user.

    Attributes
    ----------
    exit_status
        The status with which the command line ends: 2 for bad or unsupported input, and 3 for no solution.

    Examples
    --------
    >>> import asymkit
    >>> try:
    ...     asymkit.constants(digits=0)
    ... except asymkit.AsymkitError as error:
    ...     print(error.exit_status, error)
    2 digits must be from 1 to 500, not 0
    """

    exit_status = 2


class InputError(AsymkitError, ValueError):
    """The input is malformed or out of range.

    Examples
    --------
    >>> import asymkit
    >>> asymkit.constants(energy="1/0")
    Traceback (most recent call last):
    asymkit.errors.InputError: the energy '1/0' divides by zero
    """


class UnsupportedError(InputError):
    """The input is well formed, but a condition of the method fails for it. The message names the condition.

    Examples
    --------
    >>> import asymkit
    >>> asymkit.analyse("u' + eps*u = 1/x", "log(x)")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    asymkit.errors.UnsupportedError: this is a regular perturbation: ...
    """


class ConvergenceError(AsymkitError, ArithmeticError):
    """No solution was found, or the accuracy that was asked for was not reached.

    Examples
    --------
    >>> import asymkit
    >>> asymkit.solve_stokes(steepness=0.141, digits=500)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    asymkit.errors.ConvergenceError: ... Fourier modes, and the limit is 65536: ...
    """

    exit_status = 3


class FitError(ConvergenceError):
    """A sequence does not have the form that was to be fitted, or is too short to tell.

    Examples
    --------
    >>> import asymkit
    >>> asymkit.fit_late_terms([3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8])  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    asymkit.errors.FitError: the terms do not grow like a factorial over a power, ...
    """


class WorkerError(ConvergenceError):
    """A sweep could not go on, because a worker or its executor died.

    Attributes
    ----------
    finished
        A `Sweep` of the rows that were done, to be given to `sweep` as `resume`.

    Examples
    --------
    >>> import asymkit
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> closed = ThreadPoolExecutor()
    >>> closed.shutdown()
    >>> try:
    ...     asymkit.sweep("model", 0.001, executor=closed)
    ... except WorkerError as stopped:
    ...     print(asymkit.sweep("model", 0.001, resume=stopped.finished).complete)
    True
    """

    finished: Any = None
