"""How a method that leans on a larger region meets the series, which can add one up."""

from collections.abc import Mapping

from reporter.engine.method import Options


class RegionalOptions(Options):
    def of_region(self) -> Mapping[str, str]:
        """Return the options left for a series to fill, each with the table to add up for it."""
        raise NotImplementedError
