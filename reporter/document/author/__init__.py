"""The author's own words, in Markdown. They are parsed, and never run as a template."""

from reporter.document.author.texts import Author

__all__ = ["Author"]
