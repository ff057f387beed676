"""Steps that only this family's methods share."""
