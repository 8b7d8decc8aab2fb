"""Text from bytes, in whatever encoding an editor or a spreadsheet saved it."""

import codecs
import re
import unicodedata

from services.model.errors import InputError

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FORMATS = {
    b"PK\x03\x04": "a zip archive or an Office document",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office document",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "rich text",
    b"ISO-10303-21": "an IFC file",
}
_LINE_END = re.compile("\r\r?\n|[\r\u2028\u2029\x85\f]")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
# As surrogateescape decodes them: a byte that is no UTF-8, and the quotes, dashes, dots and space of Windows-1252.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_STRAY_PUNCTUATION = re.compile("[\udc85\udc91-\udc94\udc96\udc97\udca0]")
_BEYOND_ASCII = re.compile("[^\x00-\x7f]{4,}")
_UTF8_LETTER = re.compile("[\xa0-\u017f\u2010-\u2026]")
_SAMPLE_BYTES = 400
_QUOTED_LENGTH = 60


def decoded(data: bytes, *, subject: str, wanted: str) -> str:
    """The text with plain line ends and spaces. `subject` and `wanted` name the file and its formats in errors."""
    for signature, kind in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"The {subject} is {kind}; save it as {wanted}.", line=1)
    try:
        text = _decode(data)
    except UnicodeError as error:
        raise InputError(
            f"The {subject} is cut short or in an unknown encoding; save it as {wanted}, in UTF-8.", line=1
        ) from error
    text = cleaned(_LINE_END.sub("\n", text.rstrip("\x00\x1a")))
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Line {line} of the {subject} holds a control character; save it as {wanted}.", line=line)
    return text


def cleaned(text: str) -> str:
    """Without the characters that copying and pasting leave behind unseen."""
    return text if text.isascii() else unicodedata.normalize("NFC", _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text)))


def quoted(text: object) -> str:
    """Users' text as an error message shows it: short, and on one line."""
    shown = str(text)
    return repr(shown if len(shown) <= _QUOTED_LENGTH else shown[:_QUOTED_LENGTH] + "…")


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    # Unmarked UTF-16 shows in the zero half of each Latin letter.
    even, odd = data[0:_SAMPLE_BYTES:2], data[1:_SAMPLE_BYTES:2]
    if 2 * odd.count(0) > len(odd):
        return data.decode("utf-16-le")
    if 2 * even.count(0) > len(even):
        return data.decode("utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _decode_legacy(data)


def _decode_legacy(data: bytes) -> str:
    """Windows-1252, or UTF-8 that such an editor has added to. Another code page would give garbled names."""
    text = data.decode("utf-8", errors="surrogateescape")
    if _has_foreign_word(text):
        raise UnicodeError("neither UTF-8 nor Windows-1252")
    if not _UTF8_LETTER.search(text):
        return data.decode("cp1252")
    return _STRAY_BYTE.sub(lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252"), text)


def _has_foreign_word(text: str) -> bool:
    """More accents in a row than a western word has. Some pairs of a double-byte code page happen to be UTF-8."""
    runs = _BEYOND_ASCII.findall(_STRAY_PUNCTUATION.sub("", text))
    return any(len(set(run)) > 2 and _STRAY_BYTE.search(run) for run in runs)
