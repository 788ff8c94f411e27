"""Every failure that a user can mend, each with the exit code that OpenMS gives it."""

from enum import IntEnum


class ExitCode(IntEnum):
    EXECUTION_OK = 0
    INPUT_FILE_NOT_FOUND = 1
    INPUT_FILE_NOT_READABLE = 2
    INPUT_FILE_CORRUPT = 3
    INPUT_FILE_EMPTY = 4
    CANNOT_WRITE_OUTPUT_FILE = 5
    ILLEGAL_PARAMETERS = 6
    MISSING_PARAMETERS = 7
    UNKNOWN_ERROR = 8
    INCOMPATIBLE_INPUT_DATA = 11
    INTERNAL_ERROR = 12


class ApmsError(Exception):
    """The root of our errors. The message names the cause and the remedy."""

    exit_code = ExitCode.UNKNOWN_ERROR


class InputNotFoundError(ApmsError):
    exit_code = ExitCode.INPUT_FILE_NOT_FOUND


class InputNotReadableError(ApmsError):
    exit_code = ExitCode.INPUT_FILE_NOT_READABLE


class CorruptInputError(ApmsError):
    """The file is not what its format demands."""

    exit_code = ExitCode.INPUT_FILE_CORRUPT


class EmptyInputError(ApmsError):
    exit_code = ExitCode.INPUT_FILE_EMPTY


class OutputError(ApmsError):
    exit_code = ExitCode.CANNOT_WRITE_OUTPUT_FILE


class ParameterError(ApmsError):
    exit_code = ExitCode.ILLEGAL_PARAMETERS


class MissingParameterError(ApmsError):
    exit_code = ExitCode.MISSING_PARAMETERS


class IncompatibleDataError(ApmsError):
    """The files are sound, but do not fit each other or the method."""

    exit_code = ExitCode.INCOMPATIBLE_INPUT_DATA
