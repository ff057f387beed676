"""What a PDF carries: its study, the constants used, the results, and a manifest of them all."""
