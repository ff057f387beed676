"""Exhibits that only this family's sections share."""
