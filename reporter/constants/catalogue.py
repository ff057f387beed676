"""A set of constants, parsed on first use."""

import tomllib
from collections.abc import Mapping
from functools import cache, cached_property

from reporter.constants.sheet import Sheet
from reporter.constants.works import Work
from reporter.demography.coale_demeny import Family, FamilyName, Regressions, Separation
from reporter.demography.types import TWO_SEXES, Sex
from reporter.resources import shipped_folder


class Constants:
    """Built from bytes by relative path, so that a run may use other files than those shipped."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = files
        self._sheets: dict[str, Sheet] = {}
        self._families: dict[FamilyName, Family] = {}

    @cached_property
    def standard_names(self) -> list[str]:
        return self._names("tables/")

    @cached_property
    def coefficient_names(self) -> list[str]:
        return self._names("coefficients/")

    @cached_property
    def bibliography(self) -> Mapping[str, Work]:
        entries = tomllib.loads(self._files["bibliography.toml"].decode("utf-8"))
        return {key: Work(**fields) for key, fields in entries.items()}

    def standard(self, name: str) -> Sheet:
        return self._sheet(f"tables/{name}.csv")

    def coefficients(self, name: str) -> Sheet:
        return self._sheet(f"coefficients/{name}.csv")

    def family(self, name: FamilyName) -> Family:
        """Return a Coale-Demeny family, whose tables are then generated only once."""
        if name not in self._families:
            pairing = self.coefficients("coale-demeny-pairing").where(family=name)
            regressions = {sex: self._regressions(name, sex) for sex in TWO_SEXES}
            self._families[name] = Family(
                regressions, pairing.number("intercept"), pairing.number("slope")
            )
        return self._families[name]

    def _regressions(self, family: FamilyName, sex: Sex) -> Regressions:
        dying, weights, factors = (
            self.coefficients(f"coale-demeny-{part}").where(family=family, sex=sex)
            for part in ("regressions", "child-weights", "separation")
        )

        def separation(k: str) -> Separation:
            return Separation(*(factors.number(f"{k}_{x}") for x in ("high", "intercept", "slope")))

        return Regressions(
            a_linear=dying.column("a_linear"),
            b_linear=dying.column("b_linear"),
            a_log=dying.column("a_log"),
            b_log=dying.column("b_log"),
            child_weight=weights.column("weight"),
            child_slope=weights.column("slope"),
            infant_separation=separation("k0"),
            child_separation=separation("k1"),
        )

    def _names(self, folder: str) -> list[str]:
        paths = (path for path in self._files if path.startswith(folder))
        return sorted(path.removeprefix(folder).removesuffix(".csv") for path in paths)

    def _sheet(self, path: str) -> Sheet:
        if path not in self._sheets:
            self._sheets[path] = Sheet.parse(self._files[path])
        return self._sheets[path]


@cache
def shipped_constants() -> Constants:
    folder = shipped_folder("standards")
    paths = [*folder.glob("*/*.csv"), folder / "bibliography.toml"]
    return Constants({path.relative_to(folder).as_posix(): path.read_bytes() for path in paths})
