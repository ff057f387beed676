"""From a sheet to `Run`s: figures by age that share all their other labels. All is still text.

`preparing` applies the options that edit a sheet, and `ageless` gives one age to a table with none.
`finding` then tries two layouts, and joins the sheets:

- `down`, for ages down a column. `panels` finds that column, `rows` tells figures from heads and
  titles, and `blocks` tells the columns of labels from those of figures.
- `across`, for ages in the header, which `age_heads` reads.

Every row ends in a run or in a note. Where there is no table, `unread` looks for the reason.
"""
