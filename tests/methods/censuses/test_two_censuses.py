"""Two censuses alone, as `reporter new` treats them, and the ways out that the messages offer."""

import re
import tomllib

import numpy as np
import pytest
import tomli_w

import reporter
from support.inquiry import Inquiry
from support.modern import Observed
from support.starting import fill_in, started
from support.studies import Folder, groups, table

CHAIN = """[estimate]
child = { method = "model-table", lx = LX }
fit = { method = "logit-fit", survival = "s", standard = "west-24", keep_childhood = true }
t = { method = "life-table", survival = "fit" }
[estimate.s]
method = "intercensal-survival"
first = "a"
second = "b"
interval = 10
childhood = "child"
open_age = 75
"""


def truths(code, year):
    return [Observed(code=code, year=year, sex=sex) for sex in ("male", "female")]


MODERN = truths("CRI", 2010)
DATES = {r".*2010\.date": 2010.0, r".*(2020|hijos)\.date": 2020.0}


def census(truth, year, coverage=1.0, children=1.0):
    seen = coverage * np.append(children, np.ones(20))
    male, female = (seen * x.census(range(0, 101, 5), year, 0.015) for x in truth)
    return table(groups(0, 100), hombres=male, mujeres=female)


def modern(study, first=1.0, second=1.0, children=1.0):
    lx = np.mean([x.survival(5) for x in MODERN])
    a, b = census(MODERN, 0, first, children), census(MODERN, 10, second, children)
    return study(CHAIN.replace("LX", str(lx)), a=a, b=b)


def errors(results, truth, name="t"):
    return [results.value(name, "ex", sex=x.sex, age=0) - x.e0 for x in truth]


def follow(folder, advice):
    """Make in the study file the change that a message spells out."""
    file = folder.path / "study.toml"
    study = tomllib.loads(file.read_text(encoding="utf-8"))
    if added := re.search(r"add \[estimate\.(\S+)\] with (.+?), and write", advice):
        keys = re.findall(r'\w+ = (?:"[^"]*"|\{[^}]*\})', added[2])
        study["estimate"][added[1]] = tomllib.loads("\n".join(keys))
    written = re.search(r"[Ww]rite (\w+ = .+?) in \[estimate\.(\S+)\]", advice)
    study["estimate"][written[2]] |= tomllib.loads(written[1])
    file.write_text(tomli_w.dumps(study), encoding="utf-8")
    return folder


def finding(results, check):
    findings = results.findings()
    return findings[findings["check"] == check]


@pytest.mark.parametrize(
    ("code", "year"), [("BOL", 1980), ("MEX", 1980), ("BRA", 2000), ("MEX", 2010), ("CRI", 2010)]
)
def test_the_study_that_is_written_for_censuses_free_of_error(tmp_path, code, year):
    truth = truths(code, year)
    files = {"censo_2010": census(truth, 0), "censo_2020": census(truth, 10)}
    folder, _said = started(tmp_path, **files, hijos=Inquiry(*truth).children())
    fill_in(folder, DATES)
    results = reporter.estimate(folder)
    assert errors(results, truth, "tabla") == pytest.approx([0, 0], abs=1.6)
    assert results.value("tabla", "xq0", sex="male", age=5) == pytest.approx(
        results.value("ninez", "under_five_mortality", sex="male")
    )
    assert "grave" not in results.findings()["severity"].tolist()


@pytest.mark.parametrize("first", [0.98, 0.97])
def test_cohorts_that_grow_are_led_to_a_correction_of_the_first_census(study, first):
    folder = modern(study, first=first)
    message = folder.error()
    assert "Two censuses alone cannot tell" in message
    omitted = [float(x) for x in re.findall(r"male = ([\d.]+)", message)]
    assert omitted == pytest.approx([1 - first] * 2, abs=0.01)
    results = follow(folder, message).estimate()
    assert errors(results, MODERN) == pytest.approx([0, 0], abs=3)
    assert set(finding(results, "two-censuses")["severity"]) == {"caution"}


def test_a_new_study_whose_cohorts_grow_keeps_its_table_for_whoever_mends_it(tmp_path):
    files = {"censo_2010": census(MODERN, 0, 0.98), "censo_2020": census(MODERN, 10)}
    folder, said = started(tmp_path, **files, hijos=Inquiry(*MODERN).children())
    fill_in(folder, DATES)
    head, mark, rest = (folder / "study.toml").read_text("utf-8").partition("# [estimate.ajuste]")
    rest = re.sub(r"(?m)^# (?=\[|\w+ = )", "", mark + rest)
    (folder / "study.toml").write_text(head + rest, encoding="utf-8")
    results = follow(Folder(folder), said).estimate()
    assert errors(results, MODERN, "tabla") == pytest.approx([0, 0], abs=3)


def test_cohorts_that_shrink_too_fast_are_grave_and_led_to_a_correction_of_the_second(study):
    folder = modern(study, second=0.97)
    found = finding(folder.estimate(), "two-censuses")
    assert "grave" in found["severity"].tolist()
    assert 'write second = "b-corregido"' in found["message"].iloc[0]
    results = follow(folder, found["message"].iloc[0]).estimate()
    assert errors(results, MODERN) == pytest.approx([0, 0], abs=3)
    assert "grave" not in results.findings()["severity"].tolist()


@pytest.mark.parametrize(("second", "is_grave"), [(1, False), (0.98, True)])
def test_women_who_go_missing_are_grave_though_e0_is_near_the_models(study, second, is_grave):
    found = finding(modern(study, second=second).estimate(), "two-censuses")
    assert ("grave" in found["severity"].tolist()) == is_grave
    assert not found["message"].str.contains("= -0 ").any()


def test_children_that_the_censuses_missed_are_led_to_leave_out_the_young(study):
    folder = modern(study, children=0.95)
    message = folder.error()
    if "exclude = " not in message:
        message = follow(folder, message).error()
    assert errors(follow(folder, message).estimate(), MODERN) == pytest.approx([0, 0], abs=3)


def test_the_weight_of_coverage_that_is_told_is_the_one_that_occurs(study):
    even, uneven = (modern(study, second=x).estimate() for x in (1, 0.99))
    told = re.search(r"about ([\d.]+) years", finding(even, "two-censuses")["message"].iloc[0])
    moved = errors(even, MODERN)[0] - errors(uneven, MODERN)[0]
    assert moved == pytest.approx(float(told[1]), rel=0.3)


def test_a_childhood_that_the_fit_moved_is_led_to_be_kept(study):
    folder = modern(study, second=0.96).edit(", keep_childhood = true", "")
    moved = finding(folder.estimate(), "childhood-moved")["message"].iloc[0]
    results = follow(folder, moved).estimate()
    assert finding(results, "childhood-moved").empty
    assert "grave" in finding(results, "two-censuses")["severity"].tolist()


def test_peru_stays_grave_with_its_childhood_kept_until_a_census_is_corrected(reference, tmp_path):
    folder = Folder.copy(reference / "studies/two-censuses-peru-2007-2017", tmp_path)
    (folder.path / "study.toml").chmod(0o644)
    follow(folder, finding(folder.estimate(), "childhood-moved")["message"].iloc[0])
    found = finding(folder.estimate(), "two-censuses")
    assert set(found["severity"]) == {"grave"}
    results = follow(folder, found["message"].iloc[0]).estimate()
    assert set(finding(results, "two-censuses")["severity"]) == {"caution"}
    assert "grave" not in results.findings()["severity"].tolist()
