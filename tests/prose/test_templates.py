"""Every branch of the prose is reached by some study, and none decides a claim by itself.

With REPORTER_PROSE naming a folder, each study's report is written there as text, to be read.
"""

import os
import pkgutil
import re
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest
from jinja2 import nodes

from reporter.document.compose import compose
from reporter.document.quantities import quantity_name
from reporter.methods.registry import FAMILY_OF
from support import prose_cases
from support.branches import (
    TEMPLATES,
    as_text,
    estimated,
    paragraphs_of,
    probing,
    syntax,
    unreached,
)
from support.reading import prose_faults

GROUPS = [module.name for module in pkgutil.iter_modules(prose_cases.__path__)]
CASES = {
    f"{group}/{case.name}": case
    for group in GROUPS
    for case in import_module(f"support.prose_cases.{group}").cases()
}
# Keys, file names and English: what belongs to the program and not to a reader.
PROGRAM = r'\w\.(csv|toml|md|json|xlsx?)\b|\w = ["\[{]|[a-z]_[a-z]|\b(the|and|male|female|both)\b'


@cache
def report(name):
    outcome = estimated(CASES[name])
    with probing():
        document = compose(outcome)
    quantities = {key.quantity for x in outcome.estimates.values() for key, _value in x.figures}
    unnamed = [
        x for x in quantities if "_" in quantity_name(x, None) or quantity_name(x, None) == x
    ]
    text = as_text(document)
    if folder := os.environ.get("REPORTER_PROSE"):
        file = Path(folder, f"{name}.txt")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")
    return text, prose_faults(paragraphs_of(document)) + unnamed


@pytest.mark.parametrize("name", CASES)
def test_a_study_says_what_is_true_of_it(name):
    (text, faults), case = report(name), CASES[name]
    assert faults == []
    assert [x for x in case.says if x not in text] == []
    assert [x for x in case.never if x in text] == []
    assert "# Conclusiones" in text
    if "print_options" not in case.report:
        before_last_annex = text.rpartition("# Anexo")[0]
        assert [
            x[0] for x in re.finditer(rf".{{0,30}}({PROGRAM}).{{0,9}}", before_last_annex)
        ] == []


@pytest.mark.parametrize("template", [x for x in TEMPLATES if x != "volume.html"])
def test_every_branch_is_reached(template):
    for name in sorted(CASES, key=lambda name: f"/{name.partition('/')[0]}/" not in template):
        if not unreached(template):
            break
        report(name)
    assert unreached(template) == []


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_compares_no_figures(template):
    """It may count things, to choose a plural. Any other order is a claim, decided in Python."""
    tree = syntax(template)
    ordering = [
        node.lineno
        for node in tree.find_all(nodes.Compare)
        if any(x.op in ("lt", "lteq", "gt", "gteq") for x in node.ops)
        and getattr(node.expr, "name", None) != "length"
    ]
    extremes = [x.lineno for x in tree.find_all(nodes.Filter) if x.name in ("min", "max", "sign")]
    assert ordering + extremes == []


@pytest.mark.parametrize("method", FAMILY_OF)
def test_a_method_gives_a_step_a_result_and_a_conclusion(method):
    macros = syntax(f"methods/{FAMILY_OF[method]}/{method}.html").find_all(nodes.Macro)
    assert {"step", "result", "conclusion"} <= {macro.name for macro in macros}
