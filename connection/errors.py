"""The one error that means the user's input is at fault."""


class InputError(ValueError):
    """Bad input. The message names the key and the cause; the command line exits with 2."""
