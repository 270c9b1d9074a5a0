"""From bytes to text, in whichever encoding a file was saved."""

import re

import charset_normalizer

from epidash.cases import words
from epidash.cases.choices import Account, Options
from epidash.errors import InputError

_CODE_PAGES = (
    *("cp1252", "cp1251", "cp1256", "cp1250", "cp1254", "cp1253", "koi8_r", "cp866", "cp850"),
    *("mac_roman", "gb18030", "cp932", "cp949", "big5"),
)
INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\x1a]")
_SAMPLE_BYTES = 200_000
_SAMPLE_CELLS = 500
# Other encodings make valid UTF-8 by chance, but never this many letters for each error.
_LETTERS_PER_STRAY_BYTE = 5


def decode(content: bytes, options: Options, account: Account) -> str:
    head = content[:4000]
    if options.encoding:
        encoding = options.encoding
    elif content.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        encoding = "utf-32"
    elif content.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    elif head.count(0) > len(head) / 8:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    else:
        encoding = _utf8_or_code_page(content, options.place)
    if options.encoding or encoding in _CODE_PAGES:
        account.settle("encoding", encoding, dict.fromkeys(["utf-8", *_CODE_PAGES, encoding]))
    try:
        text = content.decode(encoding)
    except (LookupError, ValueError):
        raise InputError(
            "The file is not text in the encoding {encoding!r}.",
            code="wrong_encoding",
            encoding=encoding,
        ) from None
    if "\0" in text or text.startswith("%PDF") or re.match(r"\s*<[!?a-z]", text[:200]):
        raise InputError(
            "This is not a table. Use a CSV, TSV, XLSX, XLS, ODS or JSON file, or paste the cells.",
            code="case_file_not_a_table",
        )
    return INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n")


def _refuse_mixed(content: bytes, position: int) -> None:
    text = content.decode("utf-8", errors="replace")
    stray = text.count("\ufffd")
    letters = len(text) - len(text.encode("ascii", errors="ignore")) - stray
    if letters > _LETTERS_PER_STRAY_BYTE * stray:
        line = content.count(b"\n", 0, position) + 1
        raise InputError(
            "Line {line} has a letter that is not in UTF-8 like the rest. Retype it.",
            code="mixed_encodings",
            line=line,
        )


def _utf8_or_code_page(content: bytes, place: str | None) -> str:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        _refuse_mixed(content, error.start)
    else:
        return "utf-8"
    foreign = b"\n".join(
        re.findall(rb"[^\r\n,;\t]{0,40}[\x80-\xff][^\r\n,;\t]{0,40}", content[:_SAMPLE_BYTES])[
            :_SAMPLE_CELLS
        ]
    )

    def known_words(encoding: str) -> int:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            return -1
        cells = set(foreign.decode(encoding, errors="ignore").splitlines())
        topics = ("cases", "deaths", "date", "place", "new", "cumulative", "day")
        has_place = bool(place and not place.isascii() and place in text)
        return sum(words.says(cell, topic) for cell in cells for topic in topics) + 10 * has_place

    # A few short headings give statistics little to go on, so words that we know decide first.
    scores = {encoding: known_words(encoding) for encoding in _CODE_PAGES}
    best = [encoding for encoding, score in scores.items() if score == max(scores.values())]
    mostly_ascii = sum(byte > 127 for byte in foreign) < len(foreign) / 3
    if len(best) == 1 or (mostly_ascii and "cp1252" in best):
        return best[0]
    guess = charset_normalizer.from_bytes(foreign, cp_isolation=best).best()
    return guess.encoding if guess else best[0]
