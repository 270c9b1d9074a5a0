"""Text files that people write by hand, as any editor saves them."""

import codecs

from epidash.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it has to be tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode_text(content: bytes) -> str:
    """Unicode text with plain line ends. A legacy code page is refused: a guess could rename β."""
    encoding = next((e for mark, e in _MARKS.items() if content.startswith(mark)), "utf-8-sig")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError("The file is not Unicode text. Save it as UTF-8.", code="not_unicode")
    return text.replace("\r\n", "\n").replace("\r", "\n")
