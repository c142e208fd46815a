"""Telling the encoding of text that is not UTF-8."""

import codecs
import re

from cohortcast.readers.context import ReadContext

# UTF-32's mark begins with UTF-16's, so it goes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WIDE_ENCODINGS = ["utf_32_le", "utf_32_be", "utf_16_le", "utf_16_be"]
CODE_PAGES = ["cp1252", "mac_roman", "cp850"]


def wide_encoding(start: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding of a file that starts with these bytes, if it has one."""
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    sample = start[:256]
    if b"\0" not in sample:
        return None
    for encoding in WIDE_ENCODINGS:
        text = sample.decode(encoding, "replace")
        if sum(character.isascii() and character != "\0" for character in text) > 0.8 * len(text):
            return encoding
    return None


def legacy_encoding(value: bytes, file: str, context: ReadContext) -> str:
    """The code page of a cell that is not UTF-8: the study's, or the likeliest with a warning."""
    if context.study.reading.encoding:
        return context.study.reading.encoding
    encoding = CODE_PAGES[0]
    # A few words are too little for statistics, so Windows' Western page stands unless they are odd in it.
    if re.search(rb"[\x80-\x90\x98-\x9f]", value):
        from charset_normalizer import from_bytes

        best = from_bytes(value, cp_isolation=CODE_PAGES).best()
        encoding = best.encoding if best else "latin-1"
    message = f"It is not UTF-8 and was read as {encoding}, which gives {value.decode(encoding)!r}."
    context.warn("encoding_assumed", file, f"{message} If that is wrong, set reading.encoding.")
    return encoding
