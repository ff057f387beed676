"""The answers of a synthetic stable population to the retrospective questions, free of error."""

from dataclasses import dataclass

import numpy as np

from support.studies import table
from support.synthetic import FEMALE, MALE, Mortality

STEP = 0.25
AGES = np.arange(0, 100, STEP) + STEP / 2
GROWTH = 0.025
GESTATION = 0.75
SPOUSE_GAP = 4


def _schedule(start, span, power):
    """Brass's fertility polynomial when the power is 2; steeper ones serve for first marriages."""
    curve = np.clip(AGES - start, 0, None) * np.clip(start + span - AGES, 0, None) ** power
    return curve / curve.sum()


FERTILITY = {"female": 6 * _schedule(15, 33, 2), "male": 6 * _schedule(19, 45, 3)}
MARRIAGE = {"female": _schedule(15, 30, 6), "male": _schedule(15 + SPOUSE_GAP, 30, 6)}
# Rows are ages now, and columns ages at an earlier event.
ELAPSED = AGES[:, None] - AGES
PAST = (ELAPSED > 0) + 0.5 * (ELAPSED == 0)


def _table(first, last, by="edad", **columns):
    limits = range(first, last + 10, 5)
    sums = {x: np.histogram(AGES, limits, weights=y)[0].tolist() for x, y in columns.items()}
    return by + table([f"{x}-{x + 4}" for x in limits[:-1]], **sums).removeprefix("edad")


@dataclass(frozen=True)
class Inquiry:
    male: Mortality = MALE
    female: Mortality = FEMALE

    def people(self, sex):
        return 10_000 * STEP * np.exp(-GROWTH * AGES) * getattr(self, sex).survival(AGES)

    def outliving(self, sex, age, years):
        truth = getattr(self, sex)
        return truth.survival(age + years) / truth.survival(age)

    def children(self):
        women, columns = self.people("female"), {}
        for sex, name, share in (("male", "hombres", 0.512), ("female", "mujeres", 0.488)):
            born = share * PAST * FERTILITY["female"]
            alive = born * getattr(self, sex).survival(np.maximum(ELAPSED, STEP / 4))
            columns[f"nacidos_{name}"] = women * born.sum(axis=1)
            columns[f"sobrevivientes_{name}"] = women * alive.sum(axis=1)
        return _table(15, 45, mujeres=women, **columns)

    def births(self, sex):
        return self.people(sex) * FERTILITY[sex] / STEP

    def parent_age(self, sex):
        return float(np.average(AGES, weights=self.births(sex)))

    def orphanhood(self, sex):
        early = GESTATION if sex == "male" else 0
        alive = self.outliving(sex, np.maximum(AGES - early, 0), AGES[:, None] + early)
        asked = self.people("female")
        yes = asked * np.average(alive, axis=1, weights=self.births(sex))
        name = "padre_vivo" if sex == "male" else "madre_viva"
        return _table(5, 55, declarantes=asked, **{name: yes})

    def singles(self):
        columns = {}
        for sex, names in (("male", "hombres solteros"), ("female", "mujeres solteras")):
            single = np.clip(1 - PAST @ MARRIAGE[sex], 0, 1)
            columns |= zip(names.split(), self.people(sex) * [single**0, single], strict=True)
        return _table(15, 55, **columns)

    def marriage_age(self, sex):
        return float(AGES @ MARRIAGE[sex])

    def widowhood(self, respondents, by="edad"):
        spouse, gap = ("male", SPOUSE_GAP) if respondents == "female" else ("female", -SPOUSE_GAP)
        married = self.people(respondents)[:, None] * PAST * MARRIAGE[respondents]
        whole = married * self.outliving(spouse, np.maximum(AGES + gap, 0), np.maximum(ELAPSED, 0))
        if by == "edad":
            asked, yes = married.sum(axis=1), whole.sum(axis=1)
            return _table(20, 60, alguna_vez_unidos=asked, no_viudos=yes)
        asked, yes = (np.array([x.trace(-n) for n in range(len(AGES))]) for x in (married, whole))
        return _table(0, 30, by, alguna_vez_unidos=asked, no_viudos=yes)

    def tables(self):
        return {
            "children": self.children(),
            "singles": self.singles(),
            "mothers": self.orphanhood("female"),
            "fathers": self.orphanhood("male"),
            "births": _table(15, 45, nacimientos=self.births("female")),
            "fathered": _table(15, 60, nacimientos=self.births("male")),
            "men": self.widowhood("male"),
            "women": self.widowhood("female"),
            "husbands": self.widowhood("male", "duracion"),
            "wives": self.widowhood("female", "duracion"),
        }


# Every retrospective method, and a life table from each of the adult ones.
ESTIMATES = """[estimate]
child = { method = "child-mortality", children = "children", smoothing = "none" }
sullivan = { like = "child", multipliers = "sullivan" }
marriage = { method = "first-marriage", singles = "singles" }
parents = { method = "parents-age", mothers = "births", mothers_shift = 0, fathers = "fathered" }
weights = { method = "orphanhood", mothers = "mothers", fathers = "fathers", mean_age = "parents" }
hill = { method = "widowhood", men = "men", women = "women", marriage = "marriage" }
by-age = { like = "hill", variant = "age", child = "child" }
by-duration = { like = "by-age", variant = "duration", men = "husbands", women = "wives" }
t-regression = { like = "t-weights", adult = "regression" }
t-hill = { like = "t-weights", adult = "hill" }
t-by-age = { like = "t-weights", adult = "by-age" }
t-by-duration = { like = "t-weights", adult = "by-duration" }

[estimate.regression]
method = "orphanhood"
variant = "regression"
mothers = "mothers"
mean_age = "parents"
child = "child"

[estimate.t-weights]
method = "logit-linking"
child = "child"
adult = "weights"
standard = "brass-general"
standard_sex = "both"
closing = "logarithmic"
"""
