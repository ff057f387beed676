"""From estimates to a document: chapters, Spanish prose, cuadros and gráficos, all numbered."""
