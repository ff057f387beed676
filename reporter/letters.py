"""Letters without their accents, for comparing names and making them of files."""

import re
import unicodedata

# UTF-8 that was once opened as a code page. In Portuguese, a letter follows a true Ã.
_GARBLED = re.compile("Ã[^\\x00-\\x7f]|â€")


def unaccented(text: str) -> str:
    if _GARBLED.search(text):
        text = text.encode("cp1252", "replace").decode("utf-8", "replace")
    letters = unicodedata.normalize("NFKD", text)
    return "".join(x for x in letters if not unicodedata.combining(x))
