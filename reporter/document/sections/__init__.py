"""Each method's cuadros and gráficos, in a module named after it with a function `describe`."""
