"""The one error that users are meant to see."""


class InputError(ValueError):
    """Data or a setting cannot be used. The message names the cause and what to do.

    Examples
    --------
    >>> from aco_core import Params
    >>> try:
    ...     Params(rho=2)
    ... except InputError as error:
    ...     print(error)
    rho (ρ) must be a number from 0 to 1; got 2.
    """
