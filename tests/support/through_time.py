"""A synthetic population whose mortality falls at a known pace, made without the package."""

import numpy as np

from support.studies import groups

GROUPS = ["0", "1-4", *groups(5, 85)]
SEXES = ("hombres", "mujeres")
_STARTS = np.array([0, 1, *range(5, 90, 5)])
_WIDTHS = np.append(np.diff(_STARTS), 6)
_MIDDLES = _STARTS + _WIDTHS / 2


def rates(year, sex, fall=0.02):
    """Siler's curve, which falls by the same share each year at every age."""
    curve = 0.05 * np.exp(-1.5 * _MIDDLES) + 0.0005 + 0.00005 * np.exp(0.093 * _MIDDLES)
    return curve * (1.3 if sex == "hombres" else 0.9) * np.exp(-fall * (year - 2010))


def people(year, size=1.0):
    born = size * 50_000 * np.exp(0.015 * (year - 2010 - _MIDDLES))
    return born * _WIDTHS * np.exp(-((_MIDDLES / 82) ** 6))


def deaths(year, sex, size=1.0, fall=0.02):
    return people(year, size) * rates(year, sex, fall)


def by_year(years, figures, sexes=SEXES, head="anio", ages=GROUPS):
    """Return the text of a CSV, where `figures(year, sex)` gives each column."""
    lines = [",".join([head, "edad", *sexes])]
    for year in years:
        rows = zip(ages, *(figures(year, sex) for sex in sexes), strict=False)
        lines += [",".join([str(year), age, *(f"{x:.8f}" for x in row)]) for age, *row in rows]
    return "\n".join(lines) + "\n"


def register(years, shock=None, size=1.0, fall=0.02, seed=None, sexes=SEXES, ages=GROUPS):
    """Return `d` and `p`. `shock` multiplies some years' deaths, whole or as `{sex: factor}`."""
    random = np.random.default_rng(seed)

    def dead(year, sex):
        factor = (shock or {}).get(year, 1)
        own = deaths(year, sex, size, fall[sex] if isinstance(fall, dict) else fall)
        own = own * (factor[sex] if isinstance(factor, dict) else factor)
        return own if seed is None else random.poisson(own)

    return {
        "d": by_year(years, dead, sexes, ages=ages),
        "p": by_year(years, lambda year, _sex: people(year, size), sexes, ages=ages),
    }


def census(year, size=1.0):
    """Count the population in the middle of a year."""
    rows = (f"{age},{x:.8f},{x:.8f}" for age, x in zip(GROUPS, people(year, size), strict=True))
    return "\n".join(["edad,hombres,mujeres", *rows]) + "\n"


TREND = '[estimate.t]\nmethod = "mortality-trend"\n'
COUNTED = f'{TREND}deaths = "d"\npopulation = "p"\n'
