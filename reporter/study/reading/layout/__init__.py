"""From a sheet to runs of figures by age."""
