"""The cuadros and gráficos of each method of the family `trends`."""
