"""From a file to `Sheet`s: rows of text with the numbers of their lines.

`text` reads delimited text, and hands a web page to `webpage`. `workbook` reads spreadsheets, once
`extent` has found that they fit in memory, and `formulas` marks the cells that have no value.
`individuals` tells a file of records, which is never read as a table.
"""
