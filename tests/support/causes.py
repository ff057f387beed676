"""Registers of deaths by cause from known hazards, made without any code of the package."""

import numpy as np

from support.studies import table

STEP = 0.01
AGES = np.arange(0, 120, STEP) + STEP / 2
LIMITS = [0, 1, *range(5, 100, 5)]
LABELS = ["0", "1-4", *(f"{x}-{x + 4}" for x in LIMITS[2:-1]), "95+"]


def hazards(infections=1.0, violence=1.0, ageing=1.0):
    return {
        "infecciosas": infections * (0.2 * np.exp(-8 * AGES) + 0.0003),
        "violencia": violence * 0.002 * np.exp(-(((AGES - 28) / 14) ** 2)),
        "crónicas": ageing * 0.00004 * np.exp(0.092 * AGES),
    }


def survival(causes):
    force = sum(causes.values())
    return np.exp(-STEP * (np.cumsum(force) - force / 2))


def e0(causes):
    return STEP * survival(causes).sum()


def true_contributions(first, second, steps=40):
    """Move every hazard along a line, and add up what each does to e0 on the way."""
    found = dict.fromkeys(first, 0.0)
    for share in (np.arange(steps) + 0.5) / steps:
        alive = survival({x: first[x] + share * (second[x] - first[x]) for x in first})
        ahead = STEP * (np.cumsum(alive[::-1])[::-1] - alive / 2)
        for name in first:
            found[name] -= STEP * (ahead * (second[name] - first[name])).sum() / steps
    return found


def _counted(causes, force=1.0):
    people = 100_000 * STEP * survival(causes) * force
    return np.histogram(AGES, [*LIMITS, 200], weights=people)[0].round().astype(int).tolist()


def register(name, **sexes):
    """Return the tables of a stationary population: `p`, `d` and `c`, each followed by a name."""
    deaths = {
        sex: {cause: _counted(own, force) for cause, force in own.items()}
        for sex, own in sexes.items()
    }
    causes = list(next(iter(sexes.values())))
    by_cause = table(
        LABELS * len(causes),
        causa=[cause for cause in causes for _age in LABELS],
        **{sex: [x for cause in causes for x in own[cause]] for sex, own in deaths.items()},
    )
    return {
        f"p{name}": table(LABELS, **{sex: _counted(own) for sex, own in sexes.items()}),
        f"d{name}": table(LABELS, **{x: np.sum([*y.values()], axis=0) for x, y in deaths.items()}),
        f"c{name}": by_cause,
    }


def life_table(name, keys=""):
    return (
        f'[estimate.t{name}]\nmethod = "registered-deaths"\n'
        f'population = "p{name}"\ndeaths = "d{name}"\n{keys}\n'
    )


def decomposition(*keys):
    return '[estimate.x]\nmethod = "decomposition"\nfirst = "t1"\n' + "\n".join(keys) + "\n"


BY_CAUSE = 'second = "t2"\nfirst_causes = "c1"\nsecond_causes = "c2"'
