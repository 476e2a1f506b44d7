"""Users' text and counts, as they go into a sentence."""

# Enough to recognise a name or a line, and short enough to keep a message on a line or two.
QUOTE_LIMIT = 60


def escaped(text: str) -> str:
    """`text` with whatever a terminal would obey or hide written as an escape."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(text: str) -> str:
    """The user's text, fit for a message. Both ends stay: long names often differ at the end."""
    if len(text) > QUOTE_LIMIT:
        half = QUOTE_LIMIT // 2
        text = f"{text[:half]}...{text[-half:]}"
    return escaped(text)


def counted(count: int, noun: str) -> str:
    """'1 line', '2 lines'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
