"""A full methods section, in Markdown, with the works that it cites."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from tohora import __version__
from tohora.answer.report.basis import records_in_words
from tohora.answer.report.view import View
from tohora.population.checks import CHECKED
from tohora.population.report import text_tables
from tohora.population.selection import DISCOUNT, LEAST_WEIGHT
from tohora.population.tables import PARTS, VERDICTS
from tohora.report.blocks import Block, Figure, TextTable
from tohora.report.text import counted, join_words, plain

_LIBRARY = Path(__file__).with_name("references.bib")
_RECORDS = {
    "sightings": "yearly sightings",
    "calvings": "calvings",
    "sexes": "known sexes",
    "births": "known years of birth",
    "deaths": "known deaths",
    "calf_counts": "yearly counts of calves",
}
_PARTS = {
    "visitors": "transients",
    "newcomers": "immigration or changed marks",
    "away": "Markovian temporary emigration (Kendall et al. 1997)",
    "seldom": "a mixture class of animals that are seldom seen (Pledger 2000)",
}


def _text(text: str) -> str:
    """As Markdown that shows just these characters."""
    return re.sub(r"([\\`*_<>\[\]|#$~^@&])", r"\\\1", " ".join(plain(text).split()))


def _markdown(block: Block) -> str:
    if not isinstance(block, TextTable):
        return _text(str(block))
    header, *rows = (f"| {' | '.join(map(_text, it))} |" for it in (block.header, *block.rows))
    return "\n".join([_text(block.caption), "", header, "|---" * len(block.header) + "|", *rows])


def _model(view: View) -> Iterator[Block]:
    sizes = [f"{view.uses(kind):,} {words}" for kind, words in _RECORDS.items() if view.uses(kind)]
    stages = "age, sex and years since the last calf" if view.uses("calvings") else "age and sex"
    animals = counted(view.uses("animals"), "animal")
    yield (
        f"We fitted one hidden Markov model (Pradel 2005) to {animals} "
        f"from {view.seasons[0]} to {view.seasons[-1]}, with {join_words(sizes)}. Its states were "
        f"{stages}. Animals entered as a Poisson process whose intensity followed the projected "
        "births, so the likelihood included those never seen. Survival, calving and detection had "
        "logit-normal yearly effects and a random walk, whose SDs maximised the Laplace "
        "approximation to the evidence. Each animal had a lasting normal effect on its detection, "
        "integrated over three Gauss-Hermite nodes."
        + " The days on which an animal was seen in a season entered as ordered categories."
        * bool(view.uses("repeats"))
    )
    if view.model.homes > 1:
        yield (
            f"Each animal belonged for life to one of {view.model.homes} home classes. We first "
            "estimated each class's use of the sites from where its animals were seen, given the "
            "effort. Its exposure to the survey then multiplied its hazard of detection, and its "
            "survival and recruitment were shrunk toward the common rates."
        )
    if effects := view.results.variants("covariate.slope"):
        told = join_words("{1} on {0}".format(*it.split(":", 1)) for it in effects)
        yield f"We fitted logit slopes of {told} beside the yearly effects."


def _selection(view: View) -> Iterator[Block]:
    weights = {row["part"]: row["weight"] for row in view.results.table(PARTS).to_dict("records")}
    parts = join_words(f"{_PARTS[it]} at {weight:.2f}" for it, weight in weights.items())
    yield (
        f"We compared models by their evidence, with the log evidence divided by {DISCOUNT:g} for "
        f"unmodelled misfit, and averaged over those with at least {LEAST_WEIGHT:g} of the best "
        "one's weight. The optional "
        f"parts had summed weights as follows: {parts}. "
        "Intervals are 95 % limits by the delta method, with the variance of the unseen animals "
        "and an allowance for late changes in survival."
    )
    yield text_tables.priors_table(view)


def _checks(view: View) -> Iterator[Block]:
    results = view.results
    checked = join_words(CHECKED[it] for it in results.table(VERDICTS)["check"])
    text = f"We compared the records with studies simulated from the fitted model, in {checked}."
    if (c_hat := results.value("population.c_hat")) > 1:
        text += f" Variances were multiplied by ĉ = {c_hat:.2f}."
    if results.has(key := "population.design_effect"):
        text += f" Animals were met together, with a design effect of {results.value(key):.1f}."
    yield text
    yield text_tables.verdicts_table(view)


def methods(view: View, document: Mapping[str, Any], figures: Sequence[Figure]) -> str:
    """The assessment's own paragraph, and then the population model in full if that answered."""
    about, parts = view.results.config.study, document["assessment"]["parts"]
    told = [it["text"] for part in parts if part["name"] == "methods" for it in part["blocks"]]
    data = [
        "These data are simulated." * about.simulated,
        records_in_words(view),
        about.data_source,
    ]
    sections: dict[str, list[Block]] = {"Data": [*filter(None, data)], "Overview": told[:1]}
    if view.is_modelled and view.model.standing == "trusted":
        sections["The population model"] = [*_model(view)]
        sections["Model choice and priors"] = [*_selection(view)]
        sections["Checks"] = [*_checks(view)]
    sections["Software"] = [
        f"We used tohora {__version__}. The run's fingerprint is {document['fingerprint'][:16]}."
    ]
    shore = " Shorelines are from Wessel & Smith (1996)."
    sections["Figure captions"] = [
        f"{it.name}: {it.caption}{shore * it.name.startswith('map')}" for it in figures
    ]
    text = ["# Methods"]
    for heading, blocks in sections.items():
        text += [f"## {heading}", *map(_markdown, blocks)] * bool(blocks)
    return "\n\n".join(text) + "\n"


def references(cited_in: str) -> str:
    """The BibTeX entries whose first author and year the text has."""
    entries = _LIBRARY.read_text("utf-8").strip().split("\n\n")
    wanted = [re.findall(r"author = \{(\w+).*year = \{(\d+)", it, re.S)[0] for it in entries]
    found = [
        it
        for it, (name, year) in zip(entries, wanted, strict=True)
        if re.search(rf"{name}[^;()]{{0,25}}\(?{year}", cited_in)
    ]
    return "\n\n".join(found) + "\n"
