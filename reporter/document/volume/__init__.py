"""The volume of a series: the whole, its regions, the inequality among its areas, and them all."""
