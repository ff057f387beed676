"""Spoil sound input at random. REPORTER_FUZZ=100 tries a hundred times as many cases, all new."""

import copy
import os
from contextlib import contextmanager

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from reporter.errors import ReporterError

# Digits and spaces that only look plain, and numbers at the edge of what a float or an int holds.
ODD_TEXTS = [
    *("", " ", "\N{NO-BREAK SPACE}", "²", "①", "٣", "１", "½", "İ", "ß", "Ã±", "\ufeff", "\x00"),
    *("nan", "inf", "-1", "-0", "1e99", "1e999", "1_0", "0", "999", "9" * 30, "9" * 5000),
    *('"', "'", "{x}", "%s", "<b>", "\\", "...", "-", "+", "*", "1.234", "1,5", "1.2.3"),
]
_ODD_VALUES = [
    *(None, True, 0, -1, 1, 2, 1.5, 1e308, 10**30, float("nan")),
    *("", "x", "t", "²", "../x", "\ud800"),
    *([], [[]], ["x"], [None], {}, {"x": 1}, {"x": {}}, {"x": None}, {"like": "x"}),
]


def fuzz(examples):
    times = int(os.environ.get("REPORTER_FUZZ", "1"))
    return settings(
        max_examples=examples * times,
        derandomize=times == 1,
        suppress_health_check=list(HealthCheck),
    )


@contextmanager
def only_our_errors():
    """Let pass an error of ours, which must be one that can be told in both languages."""
    try:
        yield
    except ReporterError as error:
        assert error.text("es") != error.text("en")


@st.composite
def spliced(draw, content, pieces):
    """Put a few pieces into a text or some bytes, over what was there or beside it."""
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, min(len(content), draw(st.sampled_from([200, 10**6])))))
        end = start + draw(st.sampled_from([0, 1, 2, 8, 100, 10**6]))
        content = content[:start] + draw(pieces) + content[end:]
    return content


@st.composite
def respun(draw, tree):
    """Change, remove or rename a few values of some JSON or TOML, at any depth."""
    tree = copy.deepcopy(tree)
    for _ in range(draw(st.integers(1, 2))):
        holder, key, inside = None, None, tree
        for _level in range(draw(st.integers(1, 5))):
            if not (isinstance(inside, dict | list) and inside):
                break
            keys = list(inside) if isinstance(inside, dict) else range(len(inside))
            holder, key = inside, draw(st.sampled_from(keys))
            inside = holder[key]
        match draw(st.sampled_from(["change", "change", "change", "remove", "rename"])):
            case "remove":
                del holder[key]
            case "rename" if isinstance(holder, dict):
                holder[draw(st.sampled_from(["", "x", "like", "a.b", "²"]))] = holder.pop(key)
            case _:
                holder[key] = copy.deepcopy(draw(st.sampled_from(_ODD_VALUES)))
    return tree
