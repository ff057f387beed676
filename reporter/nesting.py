"""Refuse keys and brackets nested so deep that reading them would exhaust stack or memory."""

import re
import tomllib
from typing import Any

from reporter.errors import Place
from reporter.limits import NESTING

_TEXT_OR_COMMENT = re.compile(
    r'''"""(?:\\.?|[^\\])*?(?:"{3,5}|\Z)|"(?:\\[^\n]|[^"\\\n])*+"?'''
    r"""|'''.*?(?:'{3,5}|\Z)|'[^'\n]*+'?|#[^\n]*""",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{NESTING.most}}}")


def load_toml(file: str, text: str) -> dict[str, Any]:
    """Raise `ValueError` if it is not TOML."""
    # tomllib needs memory as the square of a dotted key's parts, so those are counted first.
    bare = _TEXT_OR_COMMENT.sub(lambda found: "x" + "\n" * found[0].count("\n"), text)
    if long := _LONG_KEY.search(bare):
        raise NESTING.error(Place(file, bare.count("\n", 0, long.start()) + 1))
    try:
        values = tomllib.loads(text)
    except RecursionError:
        raise NESTING.error(Place(file)) from None
    require_shallow(file, values)
    return values


def require_shallow(file: str, values: object) -> None:
    level, depth = [values], 0
    while level := [x for x in level if isinstance(x, dict | list)]:
        NESTING.check(depth := depth + 1, Place(file))
        level = [x for own in level for x in (own.values() if isinstance(own, dict) else own)]
