"""The headers that tohora knows, compared by their letters and digits only."""

import re
from functools import cache

from tohora.intake.cells.dates import parse_season
from tohora.intake.cells.words import header_key, plain

_ANIMALS = ("whale", "individual", "indiv", "ind", "animal", "dolphin", "catalog", "catalogue")
_LABELS = ("id", "no", "nr", "num", "number", "code", "idno", "idnumber")


def _named(*subjects: str) -> str:
    return " ".join(subject + label for subject in subjects for label in _LABELS)


def _timed(*events: str) -> str:
    """Birth, Birth year, Year of birth, Year (birth) and so on."""
    forms = ("{0}", "{0}{1}", "{1}{0}", "{1}of{0}")
    times = ("year", "yr", "date", "season")
    return " ".join(form.format(it, time) for it in events for form in forms for time in times)


def _counts_of(*kinds: str) -> str:
    """Number marked, Marked animals, Marked in group and so on."""
    before, after = (
        ("n", "no", "num", "number", "numberof"),
        ("count", "animals", "fins", "ingroup"),
    )
    names = (f"{word}{kind}" for kind in kinds for word in before)
    return " ".join([*names, *(kind + word for kind in kinds for word in after)])


def _degrees(*names: str) -> str:
    """Latitude, Decimal latitude, Lat DD, Start lat and so on."""
    forms = (
        "encounterdecimal{} decimal{} {} {}dd {}dec {}deg dec{} gps{} encounter{} start{} {}start "
        "{}n {}s {}e {}w"
    )
    return " ".join(form.format(name) for form in forms.split() for name in names)


def _in_turn(names: str) -> tuple[str, ...]:
    """A rank for each name, so that none is ambiguous with another."""
    return tuple(names.split())


# For each field, ranks of names. A column of an earlier rank is taken without question; two in the
# same rank are ambiguous. Darwin Core and Wildbook names come first: their meaning is fixed.
_RANKS: dict[str, tuple[str, ...]] = {
    "individual": (
        "organismid markedindividualindividualid",
        "encounterindividualid markedindividualname0value name0value markedindividual",
        "id idno idnumber idcode whale individual animal catid catno egno rowlabels individuo "
        + _named(*_ANIMALS),
        "ids whaleids individualids animalids dolphinids individualsidentified whalesidentified "
        "dolphinsidentified animalsidentified",
        _named("female", "cow") + " whalename individualname animalname dolphinname organismname",
        "female cow",
    ),
    "date": (
        "eventdate",
        "date datetime dateandtime sightingdate datesighted dateseen dateofsighting surveydate "
        "obsdate observationdate dateobserved encounterdate photodate datetaken capturedate "
        "sightdate timestamp fecha datum",
        "datecollected collectiondate",
        "encounterdateinmilliseconds dateinmilliseconds",
    ),
    "year": (
        "year yr yyyy encounteryear sightingyear yearseen surveyyear obsyear ano annee jahr",
        "yearcollected",
    ),
    "month": ("month mon mth encountermonth sightingmonth mes mois monat", "monthcollected"),
    "day": ("day dayofmonth encounterday sightingday dia jour", "daycollected"),
    "season": ("season fieldseason surveyseason seasonyear temporada saison",),
    "first_seen": (
        "yrfirstseen yearfirstseen firstseen firstyear firstyearseen firstseason firstsighted "
        "yearfirstsighted firstsighting seasonfirstseen datefirstseen firstseenyear "
        + _timed("firstseen", "firstsighted", "firstsighting", "firstidentified", "firstobserved"),
    ),
    "birth": (
        "dob yob birthday markedindividualtimeofbirth timeofbirth nacimiento naissance geburtsjahr "
        + _timed("birth", "born", "knownbirth"),
        "cohort",
    ),
    "death": (
        "dod yod markedindividualtimeofdeath timeofdeath muerte deces todesjahr "
        + _timed("death", "died", "dead", "deceased", "founddead", "knowndeath", "mortality"),
    ),
    "status": (
        "livingstatus encounterlivingstatus vitality vitalstatus lifestatus alive living isalive "
        "isdead carcass deadalive alivedead deadoralive aliveordead livedead deadlive",
    ),
    "seen": ("occurrencestatus",),
    "species": _in_turn(
        "species scientificname speciesname commonname vernacularname taxon speciescode especie "
        "espece encounterspecificepithet specificepithet"
    ),
    "genus": ("genus encountergenus",),
    "calf": (
        "calf calves withcalf wcalf calfpresent calfpresence hascalf calfseen calfyn calved "
        "withacalf seenwithcalf accompaniedbycalf calfstatus calfflag calving cria",
        "mothercalf cowcalf mothercalfpair cowcalfpair ismother",
    ),
    "calf_id": _in_turn("calfid calfname calfcode calfidno calfcatalogno calfcatalogueno"),
    "age_class": (
        "ageclass lifestage stage encounterlifestage agegroup agecategory stageclass agestage",
        "class maturity",
        "sexage agesex sexageclass agesexclass sexandage ageandsex sexstage sexlifestage",
        "age",
        "reproductivestatus reprostatus",
    ),
    "sex": (
        "individualsummarysex",
        "sex gender encountersex markedindividualsex sexo sexe",
        "sexanalysissex geneticsex",
    ),
    "mother": (
        "mother mom mum dam idofmother mothername "
        + _named("mother", "mothers", "mom", "mum", "dam"),
    ),
    "side": (
        "side photoside sidephotographed bodyside headside lr leftright",
        "viewpoint view annotation0viewpoint",
    ),
    # Tables often have several of each of the following, so the first that is found is taken.
    "quality": _in_turn(
        "photoquality imagequality picturequality photographicquality quality qualityscore "
        "qualitygrade qualityrating photograde qual pq grade q calidad qualite qualidade"
    ),
    "distinctiveness": _in_turn(
        "distinctiveness distinctivenessgrade distinctivenessscore distinctivenessclass "
        "findistinctiveness distinctness distinctivity distinctive distinct markedness marked "
        "ismarked markclass markgrade marklevel markinglevel markingclass marking identifiable "
        "distintividad"
    ),
    "group_size": _in_turn("groupsize podsize schoolsize groupcount bestgroupsize totalanimals"),
    "marked_count": _in_turn(_counts_of("marked", "distinctive", "identifiable")),
    "unmarked_count": _in_turn("unmarked " + _counts_of("unmarked", "nondistinctive", "clean")),
    "location": _in_turn(
        "location locality site place area studyarea region locationid encounterlocationid "
        "verbatimlocality encounterverbatimlocality subregion island reg"
    ),
    "latitude": _in_turn(_degrees("latitude", "lat") + " latitud breite"),
    "longitude": _in_turn(_degrees("longitude", "lon", "long", "lng") + " longitud"),
}
_KNOWN = {
    name: (field, rank)
    for field, ranks in _RANKS.items()
    for rank, names in enumerate(ranks)
    for name in names.split()
}
_NTH = r"(\d{1,2}(st|nd|rd|th)?|first|second|third|fourth|fifth|sixth)?"
_WHEN = r"((year|yr|season|date)s?)"
_CALVING = r"(calf(birth|born)?|calves|calved|calvings?)"
_CALVING_YEAR = re.compile(
    rf"{_NTH}({_CALVING}{_NTH}{_WHEN}|{_WHEN}(of|with)?{_NTH}{_CALVING}){_NTH}"
)
_CALF_SERIES = re.compile(rf"{_NTH}{_CALVING}(no)?{_NTH}")
_SIGHTING_SERIES = re.compile(
    r"(year|yr|season)s(re)?(seen|sighted|observed|identified)|sighting(years|seasons|history)|"
    rf"{_NTH}(resight(ed|ings?)?|recaptures?){_WHEN}?{_NTH}|(sighting|date|year)\d\d?"
)
_WHICH_CAUSE = (
    r"(probable|likely|presumed|suspected|known|confirmed|primary|main|final|proximate|ultimate)?"
)
_DEATH = r"(deaths?|mortality)"
_CAUSE_OF_DEATH = re.compile(
    rf"{_WHICH_CAUSE}((causes?|reason|source|manner)(of|for)?{_DEATH}|"
    rf"{_DEATH}(causes?|reason|source|type)|causa(de|da|dela|di)?(muerte|morte)|"
    r"cause(de|du|dela)?(mort|deces|mortalite)|todesursache|doodsoorzaak|d[oø]ds(arsak|orsak))"
)
_CAUSE = re.compile(rf"{_WHICH_CAUSE}(causes?|causa|cod|ursache|oorzaak)")
_FREE_TEXT = re.compile(r"not[ae]|comm?ent|remar[kq]|descri|bemerk|observac")
_FIRST_CALVING = re.compile(rf"({_WHEN}(of|at)?)?(first|1st){_CALVING}{_WHEN}?")
_SEASON_WORD = (
    r"(?:yr|year|(?:field )?season|seen|winter|summer|occ|occasion|a[nñ]o|ann[ée]e|jahr|temporada|"
    r"saison)"
)
_AROUND_SEASON = re.compile(
    rf"^(?:[xys]|{_SEASON_WORD})[ _.]?(?=\d{{4}})|[ _.]{_SEASON_WORD}$| ?\(n ?= ?\d+\)$", re.I
)
_OF_THE_OFFICE = re.compile(r"enter|entry|added|upload|modif|updat|creat|match|submit|last")
_YEAR_IN_NAME = re.compile(r"(?<!\d)(?:19|20)\d\d(?:[-/_]\d{2,4})?(?!\d)")
_SUMMARY = re.compile(r"total|sum|count|interval|mean|seen|sight|^n$|^no|num|comment|remark|last")
_NOTES = re.compile(
    r"(notes?|readme|sources?|info|information|about|metadata|legend|key|codes|summary|effort|"
    r"log|changelog|instructions|licen[cs]e|citation|totals?)\d*"
)


def name_key(header: str) -> str:
    """The key of a header, without a namespace before it or a remark in brackets after it."""
    return header_key(re.split(r"(?<=.)[(\[]", header.removeprefix("dwc:"))[0])


@cache
def known_field(header: str) -> tuple[str, int] | None:
    """The field that a header commonly means, and its rank among that field's names."""
    # In "Year (birth)", the remark changes the meaning.
    whole, name = header_key(header), name_key(header)
    if _OF_THE_OFFICE.search(whole.removeprefix(name)) and name in ("date", "year"):
        return None
    for key in (whole, name):
        if _CALVING_YEAR.fullmatch(key):
            return "calving_year", 0
        if key in _KNOWN:
            return _KNOWN[key]
    return None


def is_first_calving(header: str) -> bool:
    """Whether it is like "First calving" or "Year of first calf"."""
    return _FIRST_CALVING.fullmatch(name_key(header)) is not None


def is_cause_of_death(header: str) -> bool:
    """Whether it is like "Cause of death" or "Mortality cause"."""
    return any(_CAUSE_OF_DEATH.fullmatch(key) for key in (header_key(header), name_key(header)))


def is_cause(header: str) -> bool:
    """Whether it is like "Cause" or "COD", which could also head injuries or codes."""
    return _CAUSE.fullmatch(name_key(header)) is not None


def is_sighting_series(header: str) -> bool:
    """Whether it is like "Years seen" or "Resighting 2"."""
    return _SIGHTING_SERIES.fullmatch(name_key(header)) is not None


def is_calf_series(header: str) -> bool:
    """Whether it is like "Calves" or "Calf 2", under which calving years may stand."""
    return _CALF_SERIES.fullmatch(name_key(header)) is not None


def season_in(header: str) -> int | None:
    """The season that a column, sheet or file is named for: 2008, 2008/09, or R's X2008."""
    return parse_season(_AROUND_SEASON.sub("", plain(header).rstrip("*†")))


def season_within(name: str) -> int | None:
    """The one season in a name such as "Sightings 2008"."""
    found = _YEAR_IN_NAME.findall(name)
    return parse_season(found[0]) if len(found) == 1 else None


def is_of_the_office(header: str) -> bool:
    """Whether it is like "Date entered", and so tells of the catalogue and not of a sighting."""
    return _OF_THE_OFFICE.search(header_key(header)) is not None


def is_free_text(header: str) -> bool:
    """Whether it is like "Notes" or "Comments"."""
    return _FREE_TEXT.search(header_key(header)) is not None


def is_summary(header: str) -> bool:
    """Whether it heads totals or remarks, as beside a season matrix."""
    return _SUMMARY.search(header_key(header)) is not None


def is_notes(name: str) -> bool:
    """Whether a sheet or file has a name that people give to notes."""
    return _NOTES.fullmatch(header_key(name)) is not None
