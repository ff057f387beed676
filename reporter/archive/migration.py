"""Bring the manifest of an earlier format to today's."""

import json
from pathlib import Path
from typing import Any

from reporter.archive.options import resolved_estimate, resolved_study
from reporter.study.schema import MOST_ESTIMATES

# What release 0.1.0 had for defaults and could put in results.csv. It never changes.
_RELEASE_0_1_0 = Path(__file__).with_name("release-0.1.0.json")


def from_format_1(manifest: dict[str, Any], study: dict[str, Any]) -> dict[str, Any]:
    """Add what format 1 left unsaid, given the archived study file. `format` stays as it was."""
    if len(study["estimate"]) > MOST_ESTIMATES:
        raise ValueError("no release took so many estimates")
    release = json.loads(_RELEASE_0_1_0.read_bytes())
    defaults = release["defaults"]
    options = {name: resolved_estimate(study, name, defaults) for name in study["estimate"]}
    recipes = {
        name: {
            "method": own["method"],
            "options": own,
            "quantities": release["quantities"][own["method"]],
        }
        for name, own in options.items()
    }
    return {
        **{key: manifest[key] for key in ("format", "versions", "files")},
        "source": "",
        "revisions": {},
        "study": resolved_study(study, defaults),
        "estimates": recipes,
        "defaults": defaults,
    }
