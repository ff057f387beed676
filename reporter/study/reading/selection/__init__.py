"""From runs to the series that a study asks for.

`series` gives each run a sex, a measure and an area: its other labels, each under the name of its
dimension. `Found` has all those of a file, and a `Choice` applies the options to them:

- `dimensions` says which labels `where` and `sum_over` mean;
- `areas` finds the one that `area` names, or the total;
- `sums` sees that a sum counts everybody once, and `years_added` how many years it covers.
"""
