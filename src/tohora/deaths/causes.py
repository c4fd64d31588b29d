"""What a team's words for a cause of death mean."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from tohora.intake.cells import words as cells

KINDS = ("human", "natural", "unknown")


class Cause(NamedTuple):
    """`name` is for keys, `label` is for sentences, and `kind` is one of KINDS."""

    name: str
    label: str
    kind: str


UNKNOWN = Cause("unknown", "unknown", "unknown")
NATURAL = Cause("natural", "natural causes", "natural")
OTHER_HUMAN = Cause("other_human", "other human causes", "human")
ENTANGLEMENT = Cause("entanglement", "entanglement", "human")
BYCATCH = Cause("bycatch", "bycatch", "human")
VESSEL_STRIKE = Cause("vessel_strike", "vessel strike", "human")
HUNTING = Cause("hunting", "hunting", "human")
# For each kind, the cause that says no more than the kind does.
_VAGUE = {it.kind: it for it in (OTHER_HUMAN, NATURAL, UNKNOWN)}
_STANDARD = {
    it.name: it for it in (ENTANGLEMENT, BYCATCH, VESSEL_STRIKE, HUNTING, *_VAGUE.values())
}

# Words in other scripts could deny a cause, and the patterns would not see them.
_LAST_LATIN = "\u024f"
_VESSEL = r"(ship|boat|vessel|ferry|watercraft)s?"
# The patterns are for words without capitals, accents or punctuation.
_NAMED = {
    ENTANGLEMENT: r"entangl\w+|entrap\w+|tangled|enmall\w+|enred\w+|emalh\w+|empetr\w+",
    BYCATCH: r"by ?(catch\w*|caught)|(incidental|accidental) (catch|capture|take)s?|beifang|"
    r"captur[ae]s? (incidental|accidental|acidental|accidentelle)\w*|bijvangst|bifangst",
    VESSEL_STRIKE: rf"{_VESSEL} ?(strikes?|struck|collisions?|hit|impact|trauma)|propell[eo]rs?|"
    rf"(struck|hit|strike|collision|collided) (by|with) (an? )?(\w+ )?{_VESSEL}|"
    r"prop (strike|wounds?|cuts?)|(collision|colision|colisao) (\w+ ){1,2}(navire|barco|buque|"
    r"embarca\w+|navio)s?",
    HUNTING: r"hunt(s|ed|ing)?|harvest\w*|whaling|harpoon\w*|struck (and |but )?lost|subsistence|"
    r"(direct|directed) (take|catch)|caza|caca|chasse",
}
# Gear names a cause only where nothing above does: "gillnet entanglement" is an entanglement.
_GEAR = {
    BYCATCH: r"(gill|set|drift|shark) ?nets?|trawl\w*|long ?lines?|seines?|"
    r"(fishery|fisheries|fishing) (interactions?|related)",
    ENTANGLEMENT: r"gear|ropes?|nets?|netting|(fishing|pot|trap|buoy) lines?",
}
# These name a cause only when they stand alone: "vessel noise" is no strike.
_ALONE = {
    VESSEL_STRIKE: rf"{_VESSEL}|strikes?|struck|collisions?|colision|colisao",
    BYCATCH: r"fishery|fisheries|fishing",
    OTHER_HUMAN: r"((other|unknown|undetermined|unspecified) )?(humans?|anthropogenic|man made)"
    r"( (induced|interactions?|activity|activities|impacts?))?( (other|unknown|unspecified))?",
    NATURAL: r"((other|unknown|undetermined|unspecified) )?natur(al|ally|ales|ais|el|elle)|"
    r"non ?(human|anthropogenic)",
}
_PLAINLY_NATURAL = (
    r"natural|(de)?predat\w+|killer whales?|orcas?|sharks?(?! ?nets?)|diseases?|illness|"
    r"infections?|infectious|pneumonia|parasit\w+|\w*virus|cancer|old age|senescence|"
    r"(peri|neo) ?natal|still ?(born|birth)|dystocia|congenital|ice entrapment|maladie|"
    r"enfermedad"
)
_HUMAN = r"humans?|anthropogenic"
_NOT_KNOWN = (
    r"u|unk|unkn|unknown|undet|undetermined|indeterminate|undiagnosed|unexplained|unspecified|"
    r"unidentified|unclear|uncertain|inconclusive|pending|open|tbd|tba|cbd|none|"
    r"(not|cannot be|could not be|to be|unable to) (yet )?(known|determined?|examined|established|"
    r"recorded|assessed|given|available|necropsied|recovered)|no (necropsy|exam\w*|data)|"
    r"unexamined|(too )?decomposed|(advanced )?decomposition|under investigation|"
    r"(awaiting|pending) \w+|desconocid[oa]|desconhecid[oa]|indeterminad[oa]|inconnue?|"
    r"indeterminee?|unbekannt|onbekend|ukjent"
)
# Words that leave the cause as it is.
_FILLER = (
    r"probabl[ey]|prob|likely|presumed|suspect(ed)?|confirmed|definite|causes?d?|causas?|related|"
    r"deaths?|dead|mortality|mortalities|number|of|by|due to"
)
# Beside the words that name a cause, these only describe it. Any other word may make it another
# cause, as in "shark drumline" or "entrapment in ice".
_JOINING = r"in|with|from|and|an?|the|at|on|to|en|con|com|par|por|avec|de|d|un|une|chronic|acute"
_DETAILS = {
    "human": r"fishing|fishery|fisheries|commercial|lobster|crab|snow|pots?|traps?|lines?|buoys?|"
    r"ghost|blunt|sharp|force|trauma|injur(y|ies)|wounds?|drown\w+|severe|serious|large|small|"
    r"aboriginal|native|illegal|pesca|peche|redes?|artes?|engins?|filets?|human|anthropogenic|"
    rf"({_NOT_KNOWN}) (gear|fishery|origin|type|{_VESSEL})|{_VESSEL}",
    "natural": r"attacks?|bites?|white|tiger|bacterial|viral|fungal|lung|heart|respiratory|death",
}
_DENIAL = r"no|not|non|never|without|unlikely|ruled out|excluded|negative|nor|neither|sin|sem|sans"
# Words that may make it another cause than the one named, or only one of several.
_DOUBT = (
    r"poss\w*|maybe|perhaps|or|other than|except|kelp|weed|scars?|scarring|healed|previous\w*|"
    r"prior|history|post ?mortem|released|freed|disentangled|survived"
)


def _has(pattern: str, text: str) -> bool:
    return re.search(rf"\b({pattern})\b", text) is not None


def _less(pattern: str, text: str) -> str:
    return " ".join(re.sub(rf"\b({pattern})\b", " ", text).split())


def _own(words: str, kind: str) -> Cause:
    """A cause that is named by the team's own words."""
    letters = unicodedata.normalize("NFKD", words.casefold())
    name = "_".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", letters)))
    if kind == "unknown" or name in ("", "human", "other", "others", *_STANDARD):
        return _VAGUE[kind]
    label = cells.tidy(words)
    return Cause(name, label.lower() if label.istitle() or label[1:].islower() else label, kind)


def causes_named_in(words: str) -> list[Cause]:
    """Each cause that the words mention, whatever they say of it."""
    text = cells.words_of(words)
    bare = _less(_FILLER, text)
    if alone := [it for it, pattern in _ALONE.items() if re.fullmatch(pattern, bare)]:
        return alone
    rest = _less(_PLAINLY_NATURAL, text)
    found = [it for it, pattern in _NAMED.items() if _has(pattern, rest)]
    found = found or [it for it, pattern in _GEAR.items() if _has(pattern, rest)][:1]
    found = found or [OTHER_HUMAN] * _has(_HUMAN, rest)
    return found + [_own(bare.replace("natural ", ""), "natural")] * (rest != text)


def is_denial(words: str) -> bool:
    """Whether they are like "not entangled" or "no evidence of vessel strike"."""
    return _has(_DENIAL, cells.words_of(words))


def known_cause(words: str) -> Cause | None:
    """The cause, where the words leave no doubt about it."""
    text = cells.words_of(words)
    if cells.code_key(words) in cells.UNKNOWN or not cells.header_key(words):
        return UNKNOWN
    if any(mark.isalpha() and mark > _LAST_LATIN for mark in cells.tidy(words)):
        return None
    if _has(_NOT_KNOWN, text) and not _less(_FILLER, _less(_NOT_KNOWN, text)):
        return UNKNOWN
    named = causes_named_in(words)
    if len(named) != 1 or "?" in words or _has(_DOUBT, text):
        return None
    if any(re.fullmatch(pattern, _less(_FILLER, text)) for pattern in _ALONE.values()):
        return named[0]
    rest = text
    naming = [_PLAINLY_NATURAL] if named[0].kind == "natural" else [_NAMED.get(named[0], "$^")]
    gear = _GEAR.values() if named[0].kind == "human" else ()
    for pattern in (*naming, "|".join([*gear, _DETAILS[named[0].kind]]), _FILLER, _JOINING):
        rest = _less(pattern, rest)
    return None if rest or named[0] == OTHER_HUMAN else named[0]


def cause_of(words: str, stated: Mapping[str, str]) -> Cause | None:
    """The cause, by the config's `deaths.causes` or else by its usual spellings."""
    by_key = {cells.header_key(it): (it, meaning) for it, meaning in stated.items()}
    if cells.header_key(words) not in by_key:
        return known_cause(words)
    spelling, meaning = by_key[cells.header_key(words)]
    if (kind := meaning.lower()) in KINDS:
        known = known_cause(spelling)
        return known if known and known.kind == kind else _own(spelling, kind)
    return cause_of(meaning, {it: kind for it, kind in stated.items() if kind.lower() in KINDS})


def is_vague(cause: Cause) -> bool:
    """Whether it gives no more than the kind of cause."""
    return cause in _VAGUE.values()


def agreed(one: Cause, other: Cause) -> Cause | None:
    """The more exact of two causes given for one death, or None if they contradict each other.

    Teams divide natural deaths in many ways, so any two natural causes agree.
    """
    if one.name == other.name or other == UNKNOWN:
        return one
    if one == UNKNOWN or (one.kind == other.kind and is_vague(one)):
        return other
    return one if one.kind == other.kind and (is_vague(other) or one.kind == "natural") else None
