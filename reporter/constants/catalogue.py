"""A set of constants, parsed on first use."""

import copy
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache, cached_property, lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from reporter.constants.sheet import Sheet
from reporter.constants.works import Work
from reporter.demography.coale_demeny import Family, FamilyName, Regressions, Separation
from reporter.demography.types import TWO_SEXES, Sex
from reporter.nesting import load_toml
from reporter.resources import shipped_folder

P = ParamSpec("P")
T = TypeVar("T")

_BIBLIOGRAPHY = "bibliography.toml"


class Constants:
    """Built from bytes by relative path, so that a run may use other files than those shipped."""

    def __init__(self, files: Mapping[str, bytes], later: "Constants | None" = None) -> None:
        self.files = files
        self._later = later
        self._sheets: dict[str, Sheet] = {}
        self._families: dict[FamilyName, Family] = {}
        self._derived: dict[Hashable, tuple[Any, set[str]]] = {}
        self._used = {_BIBLIOGRAPHY}

    def afresh(self) -> "Constants":
        """Return the same constants, already parsed, with none of them counted as used."""
        other = copy.copy(self)
        other._used = {_BIBLIOGRAPHY}
        return other

    def overlaid(self, files: Mapping[str, bytes]) -> "Constants":
        """Return these with an archive's files in place, lending them any column added since."""
        return Constants({**self.files, **files}, self)

    def differing(self, files: Mapping[str, bytes]) -> list[str]:
        """Return those of an archive's sheets that have a figure which ours do not."""
        changed = (x for x in files if x.endswith(".csv") and files[x] != self.files.get(x))
        return [
            path
            for path in changed
            if path not in self.files or not Sheet.parse(files[path]).within(self._sheet(path))
        ]

    @property
    def used(self) -> dict[str, bytes]:
        return {path: self.files[path] for path in sorted(self._used)}

    def count_as_used(self, paths: Iterable[str]) -> None:
        self._used.update(paths)

    @cached_property
    def standard_names(self) -> list[str]:
        return self._names("tables/")

    @cached_property
    def coefficient_names(self) -> list[str]:
        return self._names("coefficients/")

    @cached_property
    def bibliography(self) -> Mapping[str, Work]:
        return _works(self.files[_BIBLIOGRAPHY])

    def standard(self, name: str) -> Sheet:
        return self._sheet(f"tables/{name}.csv")

    def coefficients(self, name: str) -> Sheet:
        return self._sheet(f"coefficients/{name}.csv")

    def family(self, name: FamilyName) -> Family:
        """Return a Coale-Demeny family, whose tables are then generated only once."""
        self._used.update(x for x in self.files if x.startswith("coefficients/coale-demeny-"))
        if name not in self._families:
            pairing = self.coefficients("coale-demeny-pairing").where(family=name)
            regressions = {sex: self._regressions(name, sex) for sex in TWO_SEXES}
            self._families[name] = Family(
                regressions, pairing.number("intercept"), pairing.number("slope")
            )
        return self._families[name]

    def derived(self, key: Hashable, make: Callable[["Constants"], T]) -> T:
        """Make something only once. Each time, the sheets that it took count as used."""
        if key not in self._derived:
            apart = self.afresh()
            self._derived[key] = make(apart), apart._used
        value: T = self._derived[key][0]
        self._used |= self._derived[key][1]
        return value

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
        paths = (path for path in self.files if path.startswith(folder))
        return sorted(path.removeprefix(folder).removesuffix(".csv") for path in paths)

    def _sheet(self, path: str) -> Sheet:
        self._used.add(path)
        if path not in self._sheets:
            sheet = Sheet.parse(self.files[path])
            if self._later and path in self._later.files:
                sheet = sheet.with_columns_of(self._later._sheet(path))
            self._sheets[path] = sheet
        return self._sheets[path]


def remembered(
    function: Callable[Concatenate[Constants, P], T],
) -> Callable[Concatenate[Constants, P], T]:
    """Cache a function of the constants. `functools.cache` would hide them from the archive."""

    @wraps(function)
    def recall(constants: Constants, /, *args: P.args, **keys: P.kwargs) -> T:
        key = (function.__qualname__, *args, *keys.items())
        return constants.derived(key, lambda apart: function(apart, *args, **keys))

    return recall


@lru_cache(maxsize=4)
def _works(content: bytes) -> Mapping[str, Work]:
    return {
        key: Work(**fields) for key, fields in load_toml(_BIBLIOGRAPHY, content.decode()).items()
    }


@cache
def shipped_constants() -> Constants:
    folder = shipped_folder("standards")
    paths = [*folder.glob("*/*.csv"), folder / _BIBLIOGRAPHY]
    return Constants({path.relative_to(folder).as_posix(): path.read_bytes() for path in paths})
