"""Numbers as a Spanish publication prints them."""

# The report's font has no thin space, so thousands are parted by a no-break one.
_SPANISH_MARKS = str.maketrans({",": "\N{NO-BREAK SPACE}", ".": ",", "-": "\N{MINUS SIGN}"})


def spanish_marks(formatted: str) -> str:
    """Turn Python's `-1,234.5` into `−1 234,5`."""
    return formatted.translate(_SPANISH_MARKS)


def spanish_number(value: float, decimals: int = 0) -> str:
    """Round to print, with a decimal comma, spaced thousands and a true minus."""
    return spanish_marks(f"{value:z,.{decimals}f}")


def decimals_needed(value: float, most: int = 6) -> int:
    """Return the fewest decimals that show a figure given by a person, such as 0.179."""
    return len(f"{value:.{most}f}".rstrip("0").partition(".")[2])


def spanish_year(date: float, decimals: int = 1) -> str:
    """Print a decimal year, which takes no space between its thousands."""
    return spanish_marks(f"{date:.{decimals}f}")
