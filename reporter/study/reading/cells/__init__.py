"""What the text of one cell says, whatever stands around it.

`words` finds a sex and a measure with vocabulary.toml, which is where a new wording goes. `ages`
reads an age group, and `numbers` a figure, which becomes a `Cell` that knows its place.
"""
