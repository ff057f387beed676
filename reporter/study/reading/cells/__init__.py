"""What the text of one cell says: a sex or a measure, an age, a number."""
