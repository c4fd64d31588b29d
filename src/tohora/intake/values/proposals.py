"""A likely meaning for a catalogue's own code. It is only ever proposed, never assumed."""

import re

from tohora.intake.cells.words import CALF_WORDS as _CALF
from tohora.intake.cells.words import words_of
from tohora.intake.sheet_settings import TO_CHOOSE

_MOTHER = (
    r"(mother|mom|mum|mo|moth|mthr|mama|cow|madre|mere|mae|mutter|lact\w*|nursing|"
    r"mc|mce|mcp|cc|ccp|fc|fwc|wc|m c|c c|f c|w c|mothercalf|cowcalf)"
)
_DOUBT = re.compile(r"\b(poss\w*|prob\w*|maybe|perhaps|likely|unsure|uncertain|suspected)\b")
_ABSENT = (
    r"\b(not|no|never|un) ?(found|seen|located|detected|detection|sighted|resighted|observed|"
    r"present|signal)\b|^(dnf|dns|nf|absent|absence|missed|lost|ausente)$|^did not\b"
)
# For each field, meanings with the words that suggest them. The first that fits is proposed.
_STAGES = (
    ("without_calf", rf"\b(no|not|non|without|w o|sin|sem|sans|ohne) (a )?({_CALF}|{_MOTHER})\b"),
    ("without_calf", r"^(esc\w*|challenger)\b"),
    ("calf", rf"^(dependent |new )?{_CALF}\b(?! (present|seen))"),
    ("with_calf", rf"\b({_MOTHER}|{_CALF})\b"),
    ("juvenile", r"^(juv\w*|j|sub ?ad\w*|sa|yearl\w*|yrl\w*|imm\w*)$"),
    ("adult", r"^(ad|adult\w*|mature)\b"),
    ("female", r"^(f|fem\w*)$"),
    ("male", r"^(male|bull|singer|singing)$"),
    ("without_calf", r"^(sol[oe]|solitary|single\w*|alone|lone|pair|duo|dyad|trio|comp\w*)\b"),
    (TO_CHOOSE, r"^[mc]$"),
    ("unknown", r""),
)
_WORDS = {
    "age_class": _STAGES,
    "role": _STAGES,
    "calf": (_STAGES[0], ("with_calf", rf"\b({_MOTHER}|{_CALF})\b|^[2-9sjo]$|^y\b"), _STAGES[8]),
    "sex": (("female", rf"^f\b|fem|^{_MOTHER}$"), ("male", r"^m\b|^male|^bull")),
    "side": (("left", r"^l|\bleft"), ("right", r"^r|\bright"), ("other", r"")),
    "seen": (("not_seen", rf"{_ABSENT}|^(n|no|0|false|)$"), ("seen", r"")),
    "status": (
        ("not_seen", _ABSENT),
        ("alive", rf"\b(alive|live|viv[oa]|not dead|{_CALF})\b"),
        ("dead", r"\b(dead|died|deceased|carcas|necrops|strand(ed|ing)|varad|muert[oa]|cadav)"),
        ("dead", r"\b(mort[aoe]?|tot|totfund|dod|dood|encalh\w+|echou\w+)\b"),
        ("alive", r"liv|injur|entangl|health"),
    ),
    "matrix": (
        ("not_surveyed", r"^(n ?[es]|no effort|unsurveyed)$"),
        ("with_calf", rf"\b{_MOTHER}\b|^1 ?c$"),
        ("calf", r"^(b|born|birth|yoy)$"),
        ("seen", r"^(s|p|present|alone|solo|single|j|juv\w*|ad|adult|esc\w*)$"),
    ),
}


def propose(field: str, code: str) -> str:
    """The meaning that a code's words suggest, or a question mark."""
    words = words_of(code)
    doubted = "?" in code or bool(_DOUBT.search(words))
    words = _DOUBT.sub("", words).strip()
    meaning = next((it for it, signs in _WORDS[field] if re.search(signs, words)), TO_CHOOSE)
    if doubted and meaning in ("with_calf", "calf"):
        return "doubtful_calf"
    return "unknown" if doubted and field not in ("matrix", "seen") else meaning
