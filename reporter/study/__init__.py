"""The study file and its tables, read into validated, frozen values."""
