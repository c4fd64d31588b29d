"""Which groups an analysis keeps apart."""

from dataclasses import replace

from tohora.errors import UnsupportedByData
from tohora.recapture.encounters import Encounters

# Sex is often learnt from a later sighting, so sexed animals have survived better than the rest.
# The sexes are kept apart only when so few are unsexed that leaving them out hardly matters.
_LEAST_SEXED = 0.95
_FEWEST_OF_A_SEX = 20


def choose_groups(data: Encounters, by_sex: bool | None = None) -> tuple[Encounters, list[str]]:
    """Group by sex where that is safe, or as `by_sex` insists; with a note on what was done."""
    others = [trait for trait in data.traits if trait != "sex"]
    if "sex" not in data.traits:
        if by_sex:
            raise UnsupportedByData("The analysis is set to keep the sexes apart, but has no sex.")
        return data, []
    counts = {group.name: group.animals for group in data.by(["sex"]).groups}
    unknown = counts.pop("unknown", 0)
    if by_sex is None:
        enough = len(counts) == 1 or min(counts.values(), default=0) >= _FEWEST_OF_A_SEX
        by_sex = enough and unknown <= (1 - _LEAST_SEXED) * data.animals
        if counts and not by_sex:
            reason = (
                f"{unknown:,} of the animals have no known sex. Leaving those out would favour the "
                "ones that lived to be seen again"
                if enough
                else "one sex has too few animals"
            )
            return data.by(others), [f"The sexes are analysed together, because {reason}."]
    if not by_sex or not counts:
        return data.by(others), []
    sexed = tuple(group for group in data.groups if group.traits["sex"] != "unknown")
    notes = [f"Animals of unknown sex ({unknown:,}) are left out."] if unknown else []
    return replace(data, groups=sexed).trimmed(), notes
