"""A failure that the command line reports in its own words, without a traceback."""


class OperationError(Exception):
    is_bad_input = False


class UsageError(OperationError):
    is_bad_input = True
