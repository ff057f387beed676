"""From the chosen series to a table by age."""
