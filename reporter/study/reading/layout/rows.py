"""What each row is, in a sheet whose ages run down a column."""

from dataclasses import dataclass
from itertools import compress

from reporter.study.reading.cells import words
from reporter.study.reading.cells.ages import age_of, is_age
from reporter.study.reading.cells.numbers import is_figure, is_in_place_of_figure
from reporter.study.reading.grid.sheet import Sheet, filled
from reporter.study.reading.layout.runs import row_text

# Longer than this, a text beside an age is a note, and no spoilt figure.
_LONGEST_SIGN = 12


@dataclass(frozen=True)
class Rows:
    """`age` is the column of the ages, whose cells are the rows' labels."""

    sheet: Sheet
    age: int

    def label(self, index: int) -> str:
        rows = self.sheet.rows
        return rows[index][self.age] if 0 <= index < len(rows) else ""

    def has_figures(self, index: int) -> bool:
        row = self.sheet.rows[index] if 0 <= index < len(self.sheet.rows) else ()
        right = row[self.age + 1 :]
        return any(map(is_in_place_of_figure, right if any(right) else row[: self.age]))

    def has_counts(self, index: int) -> bool:
        right = self.sheet.rows[index][self.age + 1 :]
        return bool(self.label(index)) and any(is_figure(x) and not words.is_year(x) for x in right)

    def repeats_labels(self, index: int, other: int) -> bool:
        """Say whether a row has the labels of a row of figures, which no head or title has."""
        pairs = zip(self.sheet.rows[index], self.sheet.rows[other], strict=True)
        return sum(x == y and not words.is_whole(x) for x, y in pairs) > 2

    def is_head(self, index: int) -> bool:
        said = map(words.meaning, self.sheet.rows[index][self.age + 1 :])
        return any(x.sex or x.measure for x in said)

    def names_columns(self, index: int) -> bool:
        """A head `x` would pass for a withheld figure, but it stands among other heads."""
        right = self.sheet.rows[index][self.age + 1 :]
        has_x = "x" in map(str.lower, right[:-1]) and not any(map(is_figure, right))
        return words.is_age_head(self.label(index)) or (has_x and self.is_head(index))

    def fills_the_figures(self, index: int) -> bool:
        """Say whether a row has text wherever the one above has figures, and is no header."""
        above, row = (self.sheet.rows[x][self.age + 1 :] for x in (index - 1, index))
        texts = [text for text, figure in zip(row, above, strict=True) if is_figure(figure)]
        return bool(texts) and all(texts) and not self.is_head(index)

    def is_nested_sex(self, index: int) -> bool:
        def is_sex(row: int) -> bool:
            said = words.meaning(self.label(row))
            return said.sex in ("male", "female", "m") and not said.rest and self.has_figures(row)

        return is_sex(index) and (is_sex(index - 1) or is_sex(index + 1))

    def header(self, waiting: list[int], first: int, is_later: bool) -> list[int]:
        """Return those of the rows above some figures that head them, from the lowest."""
        rows, lines = self.sheet.rows, self.sheet.lines
        header: list[int] = []
        for index in reversed(waiting):
            row = rows[index]
            over_figures = filled(list(compress(row, rows[first]))) - bool(row[self.age])
            touches = not header or lines[index] + 1 == lines[header[-1]]
            may_be_title = bool(row[0] or row[self.age] or (is_later and not header))
            is_title = may_be_title and filled(row) == 1
            # "Query: by state, year and age" has no quotes, so its commas or spaces part it.
            has_colon = any(": " in text for text in (row[:1] if touches else row))
            is_title |= bool(header) and has_colon and not row[-1] and not self.sheet.name
            # A first column may be called "Fuente".
            names_ages = words.is_age_head if row[0].isalpha() else words.is_about_age
            is_header = self.age and names_ages(row[self.age]) and all(row)
            is_note = words.is_note(row_text(row)) and not is_header
            if is_note or is_title or not over_figures:
                if header:
                    break
            elif touches or over_figures > 1:
                header.append(index)
            else:
                break
        return header

    def may_be_spoilt(self, last: int, waiting: list[int], earlier: str | None) -> bool:
        """Say whether a header's last row may be of the table. `earlier` headed the ages before."""
        above = (x for x in waiting if x < last and any(self.sheet.rows[x][self.age + 1 :]))
        label = self.label(last)
        if label and words.is_age_head(earlier or "") and not words.is_age_head(label):
            return not words.meaning(label).sex
        if self.is_head(last) or words.is_age_head(label):
            return False
        texts = set(filter(None, self.sheet.rows[last][self.age + 1 :]))
        is_one_text = len(texts) == 1 and not any(map(words.is_year, texts))
        is_under_ages = any(words.is_age_head(self.label(index)) for index in above)
        is_under_ages |= earlier is not None and is_one_text
        return bool(age_of(label)) or (is_under_ages and (bool(label) or is_one_text))

    def lacks_its_figures(self, index: int, follows: bool) -> bool:
        """Say whether a row with an age and no figure is of the table, and not a title or note."""
        last = next(filter(None, reversed(self.sheet.rows[index][self.age + 1 :])), "")
        precedes = is_age(self.label(index + 1)) and self.has_figures(index + 1)
        if follows:
            return precedes or len(last) <= _LONGEST_SIGN
        said = words.meaning(last)
        return precedes and 0 < len(last) <= _LONGEST_SIGN and not (said.sex or said.measure)
