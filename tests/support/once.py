"""Spare the tests from repeating a pure function."""

import io
import pickle


def once_for_equal_arguments(function):
    """Like `functools.cache`, for arguments that have no hash."""
    results = {}

    def recalled(*arguments):
        pickler = pickle.Pickler(content := io.BytesIO())
        pickler.fast = True  # Or equal values would differ by which of their parts are one object.
        pickler.dump(arguments)
        if (key := content.getvalue()) not in results:
            results[key] = function(*arguments)
        return results[key]

    return recalled
