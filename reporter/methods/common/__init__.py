"""Steps that several methods take alike."""
