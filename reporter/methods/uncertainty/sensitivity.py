"""How far a life table moves when one choice behind it changes. It knows no method."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal

from pydantic import Field

from reporter.demography.coale_demeny import FAMILIES
from reporter.demography.life_table import LifeTable
from reporter.demography.types import Sex
from reporter.demography.un_patterns import PATTERNS
from reporter.engine.figures import Key
from reporter.engine.inputs import takes
from reporter.engine.kinds import LifeTables
from reporter.engine.method import Method, Options
from reporter.engine.plan import Plan, inherited
from reporter.engine.reruns import Changes, chain, changed, rerun
from reporter.engine.run import Run
from reporter.engine.standards import Standard
from reporter.errors import InputError, suggest
from reporter.messages import Message, _
from reporter.methods.steps.options import distinct
from reporter.methods.steps.table_from_survival import TableOptions
from reporter.methods.uncertainty.steps.indicators import indicators
from reporter.study.options import Model, Text, option
from reporter.study.tables import Population
from reporter.study.validation import as_toml

Factor = Literal["standard", "family", "ages", "coverage"]
Tables = Mapping[Sex, LifeTable]

_FACTORS: list[Factor] = ["standard", "family", "ages", "coverage"]
_USUAL_STANDARDS = ["brass-general", *(f"{family}-15" for family in FAMILIES)]
_AT_80: dict[str, object] = {"closing": "coale-demeny", "open_age": None, "open_expectancy": None}
_TWO_GROUPS: dict[str, object] = {"under_five": "two-groups"}
# The rules on which two tables can meet when a standard lacks some ages, the mildest first.
_TERMS: list[dict[str, object]] = [{}, _AT_80, _TWO_GROUPS, _AT_80 | _TWO_GROUPS]


class Listed(Model):
    estimate: str = option(_("Estimate that is changed"))
    values: list[Any] = option(_("Values that are tried"), min_length=1, max_length=20)
    title: Text | None = option(_("What the report calls the option"), None)
    labels: list[Text] = option(_("What the report calls each value"), [])
    option: str = option(_("Option that is changed"))  # Last, since it hides the function.


class SensitivityOptions(Options):
    life_table: Annotated[str, takes(LifeTables)] = option(_("Estimated life table"))
    factors: Annotated[list[Factor], distinct] = option(_("Choices that are varied"), _FACTORS)
    standards: Annotated[list[Annotated[str, takes(Standard)]], Field(max_length=20), distinct] = (
        option(_("Standards that are tried"), _USUAL_STANDARDS)
    )
    coverage: Annotated[float, Field(gt=0, le=20)] = option(
        _("Per cent by which each census is raised and lowered"), 1.0
    )
    vary: Annotated[list[Listed], Field(max_length=20)] = option(_("Other options to vary"), [])

    def reruns(self) -> int:
        listed = sum(len(x.values) for x in self.vary)
        return listed + sum(len(self.standards) if x == "standard" else 4 for x in self.factors)


@dataclass(frozen=True)
class Variant:
    """`factor` is one of the usual ones, or a listed option. `value` is what it was set to."""

    name: str
    factor: Factor | Listed
    subject: str
    value: str
    changes: Changes = field(default_factory=dict)
    scale: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Sensitivity:
    """`matched` names the variants that were compared on other rules than the study's."""

    sexes: list[Sex]
    applied: list[Variant]
    refused: list[tuple[Variant, Message]]
    matched: list[str]


def estimate(options: SensitivityOptions, run: Run) -> Sensitivity:
    name = options.life_table
    run.survival(name)
    base = indicators(run.result(name, LifeTables).tables)
    applied, refused, matched, effects = [], [], [], []
    baselines: dict[int, Tables] = {}
    for variant in _variants(options, run, chain(run.plan, name)):
        try:
            before, after, terms = _on_equal_terms(run.plan, name, variant, baselines)
        except InputError as error:
            refused.append((variant, error.cause))
            continue
        effect = {key: after[key] - before[key] for key in base if key in before and key in after}
        _record(run, variant.name, "_difference", effect)
        applied.append(variant)
        effects.append(effect)
        matched += [variant.name] * bool(terms)
    if not applied:
        raise run.error(
            refused[0][1] if refused else _("nothing behind this table can be varied."),
            _("List some options in vary."),
        )
    if refused:
        advice = _("With {name}, {cause}", name=refused[0][0].name, cause=refused[0][1])
        run.warn(_("Variants that gave no result: {count}.", count=len(refused)), advice=advice)
    _record(run, "", "", base)
    for suffix, extreme in (("_low", min), ("_high", max)):
        ends = {
            key: x + extreme([0.0, *(e.get(key, 0) for e in effects)]) for key, x in base.items()
        }
        _record(run, "", suffix, ends)
    sexes = list(dict.fromkeys(key.sex for key in base))
    return Sensitivity(sexes=sexes, applied=applied, refused=refused, matched=matched)


def _record(run: Run, variant: str, suffix: str, figures: Mapping[Key, float]) -> None:
    for key, value in figures.items():
        ages = None if key.age is None else [key.age]
        run.record(key.sex, ages, variant, **{key.quantity + suffix: value})


def _variants(options: SensitivityOptions, run: Run, plan: Plan) -> Iterator[Variant]:
    def having(key: str) -> dict[str, Any]:
        steps = (x for x in plan.steps.values() if key not in x.options.without_effect())
        return {x.name: getattr(x.options, key) for x in steps if key in x.options.own_fields()}

    def setting(names: Mapping[str, object], **keys: object) -> Changes:
        return dict.fromkeys(names, keys)

    written = {name: inherited(plan.study, name) for name in plan.steps}
    standards = {
        name: written[name]["standard"] for name in plan.steps if "standard" in written[name]
    }
    if "standard" in options.factors and standards:
        for other in (x for x in options.standards if any(x != own for own in standards.values())):
            alone = list(run.standard(other).exact)
            keys = {"standard_sex": alone[0]} if len(alone) == 1 else {}
            changes = setting(standards, standard=str(other), **keys)
            yield Variant(f"standard {other}", "standard", "", str(other), changes)
    else:
        run.unused.add("standards")
    families = {name: own or "west" for name, own in having("family").items()}
    for system in (FAMILIES, PATTERNS) if "family" in options.factors else ():
        using = {name: own for name, own in families.items() if own in system}
        for family in (x for x in system if any(x != own for own in using.values())):
            yield Variant(f"family {family}", "family", "", family, setting(using, family=family))
    for name in plan.steps if "ages" in options.factors else ():
        if chosen := [
            key for key in ("exclude", "ages", "ggb_ages", "seg_ages") if written[name].get(key)
        ]:
            yield Variant(f"ages {name}", "ages", name, "", {name: dict.fromkeys(chosen)})
    censuses = [name for name, kind in plan.tables if kind is Population]
    for name in censuses if "coverage" in options.factors else ():
        for percent in (options.coverage, -options.coverage):
            value = f"{percent:+g}"
            yield Variant(
                f"coverage {name} {value}", "coverage", name, value, scale=1 + percent / 100
            )
    if not censuses:
        run.unused.add("coverage")
    for index, listed in enumerate(options.vary):
        _check_listed(run, plan, index, listed)
        labels = listed.labels or [as_toml(value).strip('"') for value in listed.values]
        for value, label in zip(listed.values, labels, strict=True):
            name, changes = (
                f"{listed.estimate}.{listed.option}",
                {listed.estimate: {listed.option: value}},
            )
            yield Variant(f"{name} = {as_toml(value)}", listed, listed.estimate, label, changes)


def _check_listed(run: Run, plan: Plan, index: int, listed: Listed) -> None:
    if listed.labels and len(listed.labels) != len(listed.values):
        cause, remedy = _("labels and values differ in number."), _("Give a label for each value.")
        raise run.error(cause, remedy, "vary", index, "labels")
    if listed.estimate not in plan.steps:
        cause = _('the table does not rest on "{name}".', name=listed.estimate)
        raise run.error(cause, suggest(listed.estimate, plan.steps), "vary", index, "estimate")
    if listed.option not in (known := plan.steps[listed.estimate].options.own_fields()):
        cause = _('unknown key "{key}".', key=listed.option)
        raise run.error(cause, suggest(listed.option, known), "vary", index, "option")


def _on_equal_terms(
    plan: Plan, name: str, variant: Variant, baselines: dict[int, Tables]
) -> tuple[dict[Key, float], dict[Key, float], bool]:
    """Return the baseline's figures and the variant's, and whether both had their rules changed.

    `baselines` keeps the study's own tables under each of `_TERMS`, which all variants share.
    """
    builders = [
        x.name for x in chain(plan, name).steps.values() if isinstance(x.options, TableOptions)
    ]
    first_error = None
    for index, terms in enumerate(_TERMS if _sets_standard(variant) else _TERMS[:1]):
        rules = dict.fromkeys(builders, terms)
        merged = {
            x: {**rules.get(x, {}), **variant.changes.get(x, {})}
            for x in {**rules, **variant.changes}
        }
        try:
            after = _tables(_scaled(changed(plan, merged), variant), name)
            with suppress(InputError):
                if index not in baselines:
                    baselines[index] = _tables(changed(plan, rules), name)
                before = baselines[index]
                same = all(
                    after[x].ages.tolist() == before[x].ages.tolist() for x in after if x in before
                )
                if same or not _sets_standard(variant):
                    return indicators(before), indicators(after), bool(terms)
        except InputError as error:
            first_error = error
    raise first_error or InputError(
        None, _("its table cannot be brought to the same age groups."), _("Choose others.")
    )


def _sets_standard(variant: Variant) -> bool:
    return any("standard" in keys for keys in variant.changes.values())


def _scaled(plan: Plan, variant: Variant) -> Plan:
    if variant.factor != "coverage":
        return plan
    census = plan.table(variant.subject, Population).scaled(variant.scale)
    return replace(plan, tables={**plan.tables, (variant.subject, Population): census})


def _tables(plan: Plan, name: str) -> Tables:
    result: LifeTables = rerun(chain(plan, name), name).result
    return result.tables


METHOD = Method(
    "sensitivity",
    _("How far a life table moves when one choice behind it changes."),
    (),
    SensitivityOptions,
    Sensitivity,
    estimate,
)
