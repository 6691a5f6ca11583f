"""Users' text, made safe to show."""


def printable(text: str, keep: str = "") -> str:
    """The text with control characters, such as a terminal's escape codes, spelled out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in keep else ascii(c)[1:-1] for c in text)
