"""The most of whatever nests or multiplies. docs/limits.md states each."""

from dataclasses import dataclass

from reporter.errors import LimitError, Place
from reporter.messages import Message, _

_DIVIDE = _("Divide the study, or keep only what it needs.")
_SIMPLIFY = _("Write it in a simpler way.")


@dataclass(frozen=True)
class Limit:
    most: int
    what: Message
    remedy: Message

    def check(self, found: float, place: Place | None) -> None:
        if found > self.most:
            raise self.error(place)

    def error(self, place: Place | None) -> LimitError:
        cause = _("there may be at most {most:,d} {what}.", most=self.most, what=self.what)
        return LimitError(place, cause, self.remedy)


NESTING = Limit(32, _("levels of keys or brackets"), _SIMPLIFY)
STUDY_MEGABYTES = Limit(1000, _("MB in all the files of a study"), _DIVIDE)
RERUNS = Limit(
    500_000,
    _("draws and variants in a study"),
    _("Ask for fewer draws. Those of a resampling multiply the draws or variants of its target."),
)

_TRIM = _("Keep only the rows and columns that the study needs.")
TABLE_CELLS = Limit(50_000_000, _("cells in a text file"), _TRIM)
TABLE_COLUMNS = Limit(100_000, _("columns in a text file"), _TRIM)
PAGE_CELLS = Limit(5_000_000, _("cells in a web page"), _TRIM)
WORKBOOK_CELLS = Limit(
    50_000_000,
    _("cells in a workbook, counting the empty ones up to the farthest of each sheet"),
    _("Delete whatever lies far from the tables, or copy them to a new workbook."),
)
STUDY_CELLS = Limit(
    250_000_000,
    _("cells in the tables of a study, counting a file once for each entry that names it"),
    _("Give each table a file with only what it needs."),
)

CAUSES = Limit(500, _("causes of death in a table"), _("Add them up into broader groups."))
MAP_ITEMS = Limit(
    30_000_000,
    _("commas and opening brackets in a GeoJSON file, which has three to a point"),
    _("Use a simplified edition of it."),
)

RECORD_SIGNS = Limit(
    1 << 20,
    _("characters in a line or a record"),
    _("Check that this is a file of records, one to a line."),
)
VALUE_SIGNS = Limit(
    1000,
    _("characters in a value of a column that is used"),
    _("Check the name of the column, and look for a quotation mark that is not closed."),
)
UNPACKED_MEGABYTES = Limit(
    10_000, _("MB in a packed Parquet, SPSS or Stata file"), _("Unpack it first.")
)
_FEWER_GROUPS = _("Give --by fewer columns or values, or keep fewer rows with --where.")
GROUPS = Limit(200_000, _("groups of --by"), _FEWER_GROUPS)
TABULATED_CELLS = Limit(20_000_000, _("cells in a table made of records"), _FEWER_GROUPS)

_DIVIDE_TEXT = _("Divide it, or shorten it.")
TEXT_MEGABYTES = Limit(5, _("MB of text in a report, counting each repetition"), _DIVIDE_TEXT)
TEXT_BLOCKS = Limit(100_000, _("paragraphs and cells in one text"), _DIVIDE_TEXT)
TEXT_COLUMNS = Limit(100, _("columns in a table of a text"), _DIVIDE_TEXT)
FORMULA_SIGNS = Limit(
    20_000, _("signs in a formula, each doubled by every bracket around it"), _DIVIDE_TEXT
)
ALL_FORMULA_SIGNS = Limit(
    500_000, _("signs in all formulas, each doubled by every bracket around it"), _DIVIDE
)

CSS_PARTS = Limit(
    10_000, _("parts in a selector or a value, with each & and var() written out"), _SIMPLIFY
)
_AS_PNG = _("Save the logo as PNG.")
LOGO_LEVELS = Limit(100, _("levels of groups and references in a logo"), _AS_PNG)
LOGO_SHAPES = Limit(200_000, _("shapes in a logo, counting each repetition"), _AS_PNG)
