"""Options that another choice makes necessary, or leaves without effect."""

from collections.abc import Collection

from reporter.demography.types import Sex
from reporter.engine.kinds import working_sexes
from reporter.engine.method import Options
from reporter.engine.run import Run
from reporter.messages import Message, _
from reporter.study.validation import as_toml


def require(options: Options, run: Run, name: str, reason: Message) -> None:
    """Refuse the lack of an option that another choice makes necessary."""
    if name not in options.model_fields_set:
        raise run.error(reason, _("Add the key {name}.", name=name), name)


def not_used_with(choice: str, value: object) -> Message:
    return _("it is not used with {choice} = {value}.", choice=choice, value=as_toml(value))


def refuse_unused(options: Options, run: Run, choice: str, *names: str) -> None:
    """Refuse options that the value of the option `choice` leaves without effect."""
    run.unused.update(names)
    for name in names:
        if name in options.model_fields_set:
            cause = not_used_with(choice, run.value_of(choice))
            raise run.error(cause, _("Change that option, or remove this key."), name)


def refuse_idle(options: Options, run: Run) -> None:
    """Refuse each option that is written though the others leave it without effect."""
    reasons = options.without_effect()
    run.unused.update(reasons)
    for name, reason in reasons.items():
        if name in options.model_fields_set:
            raise run.error(reason, _("Remove that key."), name)


def chosen_sexes(run: Run, asked: list[Sex] | None, available: Collection[Sex]) -> list[Sex]:
    """Settle the option `sexes`, and refuse any other that is given for a sex left out."""
    sexes = run.settle("sexes", asked or working_sexes(available))
    run.check_sexes(sexes)
    return sexes
