"""Join a fitted curve, at age 5, to the childhood that its chain started from."""

import numpy as np

from reporter.demography.types import Sex, Survival
from reporter.engine.inputs import inputs_in
from reporter.engine.kinds import ChildEstimate, ChildSurvival
from reporter.engine.run import Run
from reporter.messages import _

JOINING_AGE = 5


def childhood_behind(run: Run, survival: str) -> str:
    """Return the last estimate that gave a childhood on the way to some survival."""
    grounds = run.plan.grounds(survival)
    steps = [step for step in run.plan.steps.values() if step.name in grounds]
    inputs = (name for step in steps for _key, name in inputs_in(step.options))
    taken = {survival, *(x for x in inputs if x.kind in (ChildEstimate, ChildSurvival))}
    for step in reversed(steps):
        if step.name in taken and issubclass(step.method.result, ChildEstimate):
            return step.name
    raise run.error(
        _('"{name}" rests on no estimate of childhood.', name=survival),
        _('Name one in place of true, such as a "trussell" or a "model-table" estimate.'),
        "keep_childhood",
    )


def joined(run: Run, sex: Sex, fitted: Survival, name: str) -> Survival:
    """Return the childhood's l(x) up to age 5, and then l_child(5) l_fit(x) / l_fit(5)."""
    model = run.of_sex(run.result(name, ChildEstimate).childhood, sex, name, "keep_childhood")
    if JOINING_AGE not in fitted.ages:
        cause = _("the standard has no figure for age 5, where the curves are joined.")
        raise run.error(cause, _("Choose another standard."), "keep_childhood", sex=sex)
    # Its table has no ages 2 to 4, so its model divides the deaths between l(1) and l(5).
    shape = run.constants.family(model.family).tables(sex).survival(model.level)
    shape = shape.where(shape.ages <= JOINING_AGE)
    l1, l5 = (1 - (model.table.dying(0, age) or 0.0) for age in (1, JOINING_AGE))
    child = np.interp(shape.values, shape.values[[-1, 0]], [l5, l1])
    older = fitted.where(fitted.ages > JOINING_AGE)
    (fitted_l5,) = fitted.at(np.array([JOINING_AGE]))
    run.record(sex, under_five_mortality=1 - l5, fitted_under_five_mortality=1 - fitted_l5)
    return Survival(
        np.append(shape.ages, older.ages), np.append(child, older.values * l5 / fitted_l5)
    )
