"""What is known of a species before any sighting: its calving biology, priors and growth limit."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

_OURS = "Our own assumption"
_WADE = "The default for cetaceans of Wade (1998)"
_SIPLE = "The life-history table of the R package mmrefpoints (Siple et al.)"


@dataclass(frozen=True)
class Biology:
    """The rates are the centres of weak priors, not results."""

    name: str = ""
    """As the report names it. Empty if the study names no species."""
    preset: bool = False
    """Whether the values are this species' own. Otherwise they are wide, for any cetacean."""
    min_interval: int = 1
    cycle_length: float = 3
    youngest_first_calving: int = 5
    calving_interval: float = 3.5
    age_at_first_calving: float = 10
    calf_survival: float = 0.85
    adult_survival: float = 0.96
    maximum_lambda: float = 1.12
    source: str = ""
    """The main sources of a preset, in one line."""
    max_productivity: float = 0.04
    """R_max of Wade (1998), for the potential biological removal."""
    min_interval_known: bool = False
    """Whether the config or a preset gives `min_interval`. Otherwise it is only a fallback."""
    sources: Mapping[str, str] = field(default_factory=dict, hash=False)
    """By field name, where a value comes from. Read it through `source_of`."""
    population_of: str = ""
    """For the preset of one population, the name of its species."""
    calf_stays: int = 1
    """The seasons for which a calf stays beside its mother, that of its birth included."""
    often_unmarked: bool = False
    """Whether many of its animals have no marks by which to know them again."""

    generation_length: float = 22
    """In years, before any disturbance, as the IUCN's criteria define it."""

    @property
    def species(self) -> str:
        """The name that all populations of the species share."""
        return self.population_of or self.name

    @property
    def shortest_possible_interval(self) -> int:
        """`min_interval` where it is known, and otherwise 1, which rules out no calving."""
        return self.min_interval if self.min_interval_known else 1

    @property
    def usual_stay(self) -> int | None:
        """`calf_stays`, or None where a calf in the next season is known to be a new one."""
        is_annual = self.min_interval_known and self.min_interval == self.calf_stays == 1
        return None if is_annual else self.calf_stays

    def source_of(self, value: str) -> str:
        """Where the value of the field with this name comes from."""
        wide = _WADE if value == "max_productivity" else f"{_OURS}, wide enough for most cetaceans"
        return self.sources.get(value, wide)

    def stating(self, source: str, **values: Any) -> "Biology":
        """The same, with these values from `source`."""
        return replace(self, sources={**self.sources, **dict.fromkeys(values, source)}, **values)


def _preset(name: str, source: str, **sourced: tuple[float, str]) -> Biology:
    biology = Biology(name, preset=True, source=source, min_interval_known=True)
    for key, (value, origin) in sourced.items():
        biology = biology.stating(origin, **{key: value})
    return biology


def _classic_bound(calving: str, age: int) -> str:
    return (
        f"{_OURS}: the classic bound for a calving rate of {calving}, survival of 0.99 and a first "
        f"calf at {age}"
    )


# docs/species.md lists these sources in full.
_BEST = "Best, Brandão & Butterworth (2001), South Africa"
_GENERATION = f"{_OURS}; an assessor would take it from Taylor et al. (2007)"
_RIGHT_WHALE_BOUND = (1.094769646377904, _classic_bound("0.35", 6))
SOUTHERN_RIGHT_WHALE = _preset(
    "southern right whale",
    "Best, Brandão & Butterworth (2001); Cooke, Rowntree & Payne (2001)",
    min_interval=(2, f"{_BEST}: the shortest observed"),
    cycle_length=(3, f"{_BEST}: the commonest observed"),
    youngest_first_calving=(6, f"{_BEST}: the youngest in Table 4"),
    calving_interval=(3.12, _BEST),
    age_at_first_calving=(9.1, "Cooke, Rowntree & Payne (2001), Argentina"),
    calf_survival=(0.913, _BEST),
    adult_survival=(0.986, _BEST),
    maximum_lambda=_RIGHT_WHALE_BOUND,
    max_productivity=(0.068, f"{_BEST}: the observed increase in counts"),
    generation_length=(29, "Taylor et al. (2007), as the Red List gives it"),
)
NORTH_ATLANTIC_RIGHT_WHALE = _preset(
    "North Atlantic right whale",
    "Kraus et al.; Corkeron et al. (2018); the R package mmrefpoints; our own assumptions",
    min_interval=(2, f"{_OURS}: as in the southern right whale"),
    cycle_length=(3, f"{_OURS}: as in the southern right whale"),
    youngest_first_calving=(
        5,
        "The youngest in the North Atlantic Right Whale Consortium's catalogue, as NOAA shares it",
    ),
    calving_interval=(4.3, "Kraus et al.: midway between 3.67 in 1980-92 and over 5 in 1993-98"),
    age_at_first_calving=(9.53, "Kraus et al."),
    calf_survival=(0.855, _SIPLE),
    adult_survival=(0.972, _SIPLE),
    maximum_lambda=_RIGHT_WHALE_BOUND,
    max_productivity=(0.04, "Corkeron et al. (2018): the increase at the best survival on record"),
    generation_length=(36, _GENERATION),
)
_CLAPHAM = "Clapham & Mayo (1987), Massachusetts Bay"
_HUMPBACK_WHALE = _preset(
    "humpback whale",
    "Clapham & Mayo (1987); Gabriele et al.; Zerbini et al. (2010); the R package mmrefpoints",
    min_interval=(1, f"{_CLAPHAM}: the shortest observed"),
    cycle_length=(2, f"{_CLAPHAM}: the commonest observed"),
    youngest_first_calving=(5, "Gabriele et al., who quote it for the Gulf of Maine"),
    calving_interval=(2.39, f"{_CLAPHAM}: the mean of their 28 intervals"),
    age_at_first_calving=(8.9, "Gabriele et al.: midway between two populations, 5.91 and 11.8"),
    calf_survival=(0.9, _SIPLE),
    adult_survival=(0.95, _SIPLE),
    maximum_lambda=(1.118, "Zerbini, Clapham & Wade (2010): the plausible maximum"),
    max_productivity=(0.073, "Zerbini, Clapham & Wade (2010): the lower of their two mean rates"),
    generation_length=(22, _GENERATION),
)
_MATURITY = "An IWC paper of 2010 on western gray whales, which quotes"
_COOKE = "Cooke (2020), western gray whales off Sakhalin"
_GRAY_WHALE = _preset(
    "gray whale",
    "Punt & Wade; Cooke (2020); Swartz et al.; an IWC paper of 2010; our own assumptions",
    min_interval=(2, "Swartz et al.: follows from a gestation of about 13 months"),
    cycle_length=(2, f"{_OURS}: a year of pregnancy, and a year to nurse and rest"),
    youngest_first_calving=(6, f"{_MATURITY} maturity from 5; we add a year's gestation"),
    calving_interval=(2.5, f"{_OURS}: the usual 2 years, with some longer rests"),
    age_at_first_calving=(10, f"{_MATURITY} a median maturity of 9; we add a year's gestation"),
    calf_survival=(0.73, f"{_COOKE}: after weaning, so without the earlier deaths"),
    adult_survival=(0.96, _OURS),
    maximum_lambda=(1.122, _classic_bound("0.5", 6)),
    max_productivity=(0.062, "Punt & Wade, eastern North Pacific: the maximum rate of increase"),
    generation_length=(23, _GENERATION),
)
_WESTERN_GRAY_WHALE = replace(
    _GRAY_WHALE.stating(f"{_COOKE}: the observed increase over 20 years", max_productivity=0.045),
    name="western gray whale",
    population_of=_GRAY_WHALE.name,
    source="Cooke (2020); Swartz et al.; an IWC paper of 2010; our own assumptions",
)
_ECOTYPES = "used for Bigg's and all other killer whales too"
_RESIDENTS = (
    "Canada's recovery strategy for northern and southern residents: the lower end of 5 to 6 "
    f"years; {_ECOTYPES}"
)
_KILLER_WHALE = _preset(
    "killer whale",
    "Robeck et al. (2015); Matkin et al.; Canada's recovery strategy; the R package mmrefpoints; "
    "our own assumptions",
    min_interval=(2, f"{_OURS}: gestation takes more than a year"),
    cycle_length=(5, _RESIDENTS),
    youngest_first_calving=(9, f"{_OURS}: the age at maturity in the R package mmrefpoints"),
    calving_interval=(5, _RESIDENTS),
    age_at_first_calving=(
        14.2,
        f"Robeck et al. (2015), northern and southern residents; {_ECOTYPES}",
    ),
    calf_survival=(0.847, _SIPLE),
    adult_survival=(0.963, _SIPLE),
    calf_stays=(3, f"{_OURS}: calves nurse for up to three years"),
    generation_length=(26, _GENERATION),
    maximum_lambda=(1.061, _classic_bound("0.25", 9)),
    max_productivity=(
        0.035,
        f"Matkin et al.: southern Alaska residents, probably at their maximum; {_ECOTYPES}",
    ),
)
_WELLS = "Wells et al. (2025), common bottlenose dolphins in Sarasota Bay"
_ADUNCUS = "used for Indo-Pacific ones too"
_BOTTLENOSE_DOLPHIN = _preset(
    "bottlenose dolphin",
    "Wells et al. (2025); the R package mmrefpoints; our own assumptions",
    min_interval=(2, f"{_OURS}: a calf in the next year is most likely the same calf"),
    cycle_length=(3.5, f"{_WELLS}: the mean interval; {_ADUNCUS}"),
    youngest_first_calving=(6, f"{_WELLS}; {_ADUNCUS}"),
    calving_interval=(3.5, f"{_WELLS}; {_ADUNCUS}"),
    age_at_first_calving=(9.6, f"{_WELLS}; {_ADUNCUS}"),
    calf_survival=(0.865, _SIPLE),
    adult_survival=(0.951, _SIPLE),
    maximum_lambda=(1.106, _classic_bound("0.41", 6)),
    max_productivity=(0.04, _WADE),
    generation_length=(21, _GENERATION),
    calf_stays=(3, f"{_OURS}: calves stay for three years or more"),
    often_unmarked=(True, f"{_OURS}: dolphins gain the nicks in their fins with age"),
)

# Whole names only: a false killer whale or a bottlenose whale is another animal.
_OTHER_NAMES = {
    SOUTHERN_RIGHT_WHALE: "Eubalaena australis, E. australis, southern right, SRW, tohora, tohorā",
    NORTH_ATLANTIC_RIGHT_WHALE: "Eubalaena glacialis, E. glacialis, North Atlantic right, "
    "N. Atlantic right whale, NARW",
    _HUMPBACK_WHALE: "Megaptera novaeangliae, M. novaeangliae, Megaptera, humpback",
    _GRAY_WHALE: "Eschrichtius robustus, E. robustus, Eschrichtius, Pacific gray whale, "
    "eastern gray whale, eastern Pacific gray whale, eastern North Pacific gray whale, "
    "ENP gray whale, California gray whale",
    _WESTERN_GRAY_WHALE: "western Pacific gray whale, western North Pacific gray whale, "
    "WNP gray whale, Sakhalin gray whale, Korean gray whale",
    _KILLER_WHALE: "Orcinus orca, O. orca, Orcinus, orca, orca whale, resident killer whale, "
    "southern resident killer whale, northern resident killer whale, transient killer whale, "
    "Bigg's killer whale",
    _BOTTLENOSE_DOLPHIN: "Tursiops truncatus, T. truncatus, Tursiops aduncus, T. aduncus, "
    "Tursiops, Tursiops sp., Tursiops spp., bottlenose, bottlenosed dolphin, "
    "common bottlenose dolphin, Atlantic bottlenose dolphin, Indo-Pacific bottlenose dolphin, "
    "Indian Ocean bottlenose dolphin",
}
PRESETS = tuple(_OTHER_NAMES)


def _key(name: str) -> str:
    """The name without case, spaces, punctuation, a plural or the British spelling."""
    return re.sub(r"[\W_]", "", name.casefold()).replace("grey", "gray").removesuffix("s")


_BY_KEY = {
    _key(name): preset
    for preset, names in _OTHER_NAMES.items()
    for name in (preset.name, *names.split(", "))
}


# After a scientific name, as in "Megaptera novaeangliae (Borowski, 1781)".
_AUTHOR = re.compile(
    r"(?<=[a-z.]) +\(?(?:(?:van|von|de|d'|du) ?)?[A-ZÀ-Ý][^\d()/]{0,40}(?:1[789]|20)\d\d\)?$"
)
_SUBSPECIES = re.compile(
    r"((?:Eubalaena|Megaptera|Eschrichtius|Orcinus|Tursiops|[EMOT]\.) [a-z]{4,})"
    r"(?: (?:ssp\. |subsp\. )?[a-z]{3,})?(?: \([A-Z][a-zé]+\))?"
)


def narrowest(found: Iterable[Biology]) -> Biology:
    """Among the presets of one species, a population's own comes before the general one."""
    return max(found, key=lambda biology: bool(biology.population_of))


def find_species(name: str) -> Biology:
    """The preset for a common or scientific `name`, or wide values under that name.

    Two names, as in "Humpback (Megaptera novaeangliae)", must be of the same species. An
    author is passed over, and a subspecies gets the preset of its species.
    """
    name = _AUTHOR.sub("", name.strip())
    unknown = Biology(name)
    if latin := _SUBSPECIES.fullmatch(name):
        name = latin[1]
    keys = filter(None, map(_key, re.split(r"[(),/]", name)))
    found = [_BY_KEY.get(key, unknown) for key in keys]
    if len({each.species for each in found}) == 1 and all(each.preset for each in found):
        return narrowest(found)
    return unknown


def nearest_preset(name: str) -> Biology | None:
    """The preset of which this name is likely a misspelling."""
    near = get_close_matches(_key(name), _BY_KEY, n=1, cutoff=0.88)
    return _BY_KEY[near[0]] if near else None
