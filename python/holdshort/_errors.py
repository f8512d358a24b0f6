"""What can go wrong. The messages are those of the command."""


class Error(Exception):
    """Any error of holdshort's own. An exception in one of your functions comes back as it is."""


class FlightListError(Error, ValueError):
    """The flights or a plan cannot be read, or do not fit the layout and the rules."""


class SettingError(Error, ValueError):
    """A layout, rules, objective, solver, experiment or limit is wrong."""


class CriterionError(Error, ValueError):
    """One of your functions gave a value that cannot be used."""


class InternalError(Error, RuntimeError):
    """A fault in holdshort itself."""


class InputWarning(UserWarning):
    """The input is allowed, but may not mean what was intended."""
