"""From the chosen series to a table by age.

The `Tidier` takes each area through these steps, and `adding` then adds the areas up:

- `columns` puts each figure under its age, and `units` scales it;
- `infants` makes age 0 of days and months;
- `partition` picks the finest groups that follow one another;
- `totals` fills in the zeros that a total proves, and checks the rest against it.

Last, those of unknown age are prorated or left out.
"""
