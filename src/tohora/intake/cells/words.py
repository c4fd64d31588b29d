"""Cells as people type them: the spellings that mean the same."""

import re
import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"))
_DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
# 1.000 and 1,000 may be a thousand, so three zeros after so few digits are not dropped.
_WHOLE_WITH_POINT = re.compile(r"(?![1-9]\d{0,2}[.,]000$)(-?\d+)[.,]0+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+")
_EXPONENT = re.compile(r"-?\d([.,]\d+)?e[+-]0?\d")
_TOTAL = re.compile(
    r"(grand|sub|column|season)?(total(e?s|e|t)?|totais|totaa?l|totaux|sum|summ[ae]|(ins)?gesamt)"
    r"(general|geral)?"
)
_OF_YEARS = re.compile(r"(?<!\S)(19|20)\d\d([-/]\d{2,4})?(?!\S)")

# Patterns for words without capitals or accents, in the languages of the larger catalogues.
CALF_WORDS = (
    r"(?:calf|calves|crias?|filhotes?|baleineau|veau|kalb|kalf|kalv|ballenato|cucciolo|yoy|"
    r"neonate|newborn)"
)
SEEN_WORDS = (
    r"(?:seen|sighted|present|detected|detection|obs|observed|vist[oa]|avistad[oa]|vue?|gesehen)"
)

MISSING = frozenset(
    ("", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "\\n", "-", "--", ".", "nd")
) | {"n/d", "missing", "notrecorded", "nodata", "(blank)"}
UNKNOWN = MISSING | {"u", "unk", "unkn", "unknown", "undetermined", "indeterminate", "notknown"}
YES = frozenset(
    ("y", "yes", "t", "true", "1", "-1", "x", "✓", "✔", "si", "sí", "sim", "oui", "ja")
) | {"wahr", "vrai", "verdadero", "verdadeiro"}
NO = frozenset(("n", "no", "f", "false", "0", "não", "non", "nein", "falsch", "faux", "falso"))
NO |= {"nee", "nei", "nej"}
UNMARKED_WORDS = frozenset(
    ("unmarked", "notmarked", "nomarks", "nomark", "clean", "cleanfin", "unmarkedfin", "indistinct")
) | {"notdistinct", "notdistinctive", "nondistinctive", "non-distinctive", "sinmarcas"}
# "U" may be an animal's name.
NO_ID = (UNKNOWN - {"u"} | UNMARKED_WORDS) | {
    *("?", "??", "???", "none", "new", "noid", "unid", "unidentified", "unassigned", "unmatched"),
    *("nomatch", "tbd", "tba", "pending", "unnamed", "notidentified"),
    *("notmatched", "sinid", "semid", "desconocido", "desconocida", "desconhecido", "inconnu"),
    *("unbekannt", "noidentificado", "noidentificada", "nonidentifié", "nãoidentificado"),
    *("#ref!", "#value!", "#name?", "#div/0!", "#num!", "#formula!"),
}
DEAD = frozenset(
    ("dead", "carcass", "carcase", "deceased", "died", "founddead", "floatingdead", "strandeddead")
) | {"deadstranded", "muerto", "muerta", "morto", "morta", "mort", "morte", "tot"}
ALIVE = frozenset(("alive", "live", "living", "vivo", "viva", "vivant", "vivante", "lebend"))


def tidy(cell: str) -> str:
    """The cell without stray spaces, invisible marks or typographic forms."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_INVISIBLE | _DASHES)
    return " ".join(cell.split())


def plain(cell: str) -> str:
    """The tidy cell, with 1200 for a spreadsheet's 1200.0, 1,200 or 1.2e+03."""
    if cell.isalnum() and cell.isascii():
        return cell
    text = tidy(cell)
    if whole := _WHOLE_WITH_POINT.fullmatch(text):
        return whole[1]
    if _THOUSANDS.fullmatch(text):
        return text.replace(",", "")
    if _EXPONENT.fullmatch(text.lower()) and (number := float(text.replace(",", "."))) % 1 == 0:
        return str(int(number))
    return text


def code_key(cell: str) -> str:
    """What is compared of a code or an ID: neither case nor spacing."""
    if cell.isalnum() and cell.isascii():
        return cell.lower()
    return plain(cell).casefold().replace(" ", "")


def header_key(cell: str) -> str:
    """What is compared of a header: its letters and digits, without accents."""
    letters = unicodedata.normalize("NFKD", plain(cell).casefold().replace("#", "no"))
    return "".join(filter(str.isalnum, letters))


def words_of(cell: str) -> str:
    """Its words and numbers, without capitals, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", cell.casefold().replace("ø", "o"))
    return " ".join(re.findall(r"[a-z0-9]+", letters.encode("ascii", "ignore").decode()))


def is_blank(cell: str) -> bool:
    """Whether the cell shows nothing."""
    return not (cell.strip() if cell.isascii() else tidy(cell))


def is_missing(cell: str) -> bool:
    """Whether the cell is blank, or holds NA or one of its kin."""
    return code_key(cell) in MISSING


def is_total(cell: str) -> bool:
    """Whether the cell labels a row of totals."""
    return _TOTAL.fullmatch(header_key(_OF_YEARS.sub("", cell.partition("(")[0]))) is not None


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return "".join(mark if mark.isprintable() or mark == "\n" else " " for mark in text)


def form_of(cell: str) -> str:
    """The cell with each run of letters as a, and of digits as 9: W012 and AB3 are both a9."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", tidy(cell)))


def counted(number: int, noun: str) -> str:
    """A number with its noun: 1 row, 1,200 rows."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(texts: list[str], most: int = 12) -> str:
    """Users' texts, quoted and shortened for a message."""
    shown = ", ".join(f'"{tidy(text)[:40]}"' for text in texts[:most])
    return shown + (f" and {len(texts) - most} more" if len(texts) > most else "")
