"""The notes that show which rule of reading a table needed. The errata know them by name."""

from dataclasses import replace

from reporter.messages import Message, _

PARTS_OF_AGE_ZERO = _("Ages in days and months were taken as parts of age 0 ({lines}).")
DOUBTFUL_ROWS = _("Taken as titles, heads or notes, despite an age or a figure: {lines}.")
SEX_FROM_TITLE = _('The sex was taken from "{text}".')
OPEN_GROUP_WIDENED = _("The open group was widened to {group}.")
NUMBERS_AS_CODES = _(
    "The numbers in column {column} were taken as codes: the ages are in the header."
)
WORDED_AS_CLOSED = _('The label "{text}" was read as an open group.')
AGE_AND_SEX = _('Heads like "{example}" were read as an age and a sex.')
RAISED_DIGITS = _("Raised digits after a number were read as calls to footnotes.")
FEMALE_WORD = _('"Hembras" was read as mujeres.')
UNIT_TAKEN = _('Each unit of the figures counts {unit:,.0f}, as "{text}" says.')


def notice(message: Message, **values: object) -> Message:
    return replace(message, values=values)
