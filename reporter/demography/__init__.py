"""Pure numpy functions, each with its formula and source.

Nothing here rounds, reads a file or speaks to a user. A `ValueError` means that the caller
skipped a check: `reporter.methods` makes them first, and explains them.
"""
