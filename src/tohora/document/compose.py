"""The report as plain data, from which the HTML, Word and PDF forms are all made.

A section is a module `section.py` or `NAME_section.py` in a topic's `report/`. It has `ORDER` (its
place, and so its group in the contents), `TITLE`, `STAGE` (it is left out when that stage did not
run; "" for always) and `build(results)`, which returns a `Section` or None.
"""

from bisect import bisect
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any

from tohora import __version__
from tohora.answer.report.first_screen import ON_RATES, FirstScreen, first_screen
from tohora.answer.report.view import View
from tohora.document.assessment.layout import lay_out
from tohora.document.assessment.pieces import CAUTIONS
from tohora.document.assessment.selection import Selection, select
from tohora.document.numbering import Numbering
from tohora.report.blocks import Block, Callout, Figure, Finding, Section, TextTable
from tohora.report.claims import vetted
from tohora.report.fingerprint import fingerprint
from tohora.report.results import Results
from tohora.report.text import backticks_as_code, sentence, strong
from tohora.topics import modules_like

_CAUTIONS_ORDER = 100


# Each group by the first `ORDER` of its sections.
_GROUPS = {
    0: "The answer and its data",
    20: "Calving and survival",
    50: "Growth and the future",
    75: "Threats and management",
    90: "Checking the work",
}


def contents(orders: Mapping[str, int]) -> list[dict[str, Any]]:
    """The groups that have sections, from each section's `ORDER` by its slug."""
    groups: dict[str, list[str]] = {}
    for slug, order in orders.items():
        groups.setdefault([*_GROUPS.values()][bisect([*_GROUPS], order) - 1], []).append(slug)
    return [{"title": title, "sections": slugs} for title, slugs in groups.items()]


def _slug(section: ModuleType) -> str:
    _, topic, _, name = section.__name__.split(".")
    return (topic if name == "section" else name.removesuffix("_section")).replace("_", "-")


def compose(results: Results) -> tuple[dict[str, Any], list[Figure]]:
    """The document, and the figures that it refers to."""
    found = sorted(modules_like("*/report/*section.py"), key=lambda module: module.ORDER)
    modules = {_slug(module): module for module in found}
    built: dict[str, Section] = {
        slug: vetted(results, section)
        for slug, module in modules.items()
        if (not module.STAGE or results.ran(module.STAGE)) and (section := module.build(results))
    }
    screen = first_screen(results, {slug: section.findings for slug, section in built.items()})
    about, mark = results.config.study, fingerprint(results.job)["all"]
    selection = select(View(results), screen, built, mark)
    notes = [note for summary in results.job.upstream.values() for note in summary.notes]
    cautions = [*screen.further_caveats, *about.caveats, *map(backticks_as_code, notes)]
    cautions += [caveat for section in built.values() for caveat in section.caveats]
    untold = _untold(cautions, screen, selection)

    numbering = Numbering()
    assessment = lay_out(selection.frame, selection.shown, numbering, more_cautions=bool(untold))
    sections = [
        {
            "slug": slug,
            "title": modules[slug].TITLE,
            "blocks": list(map(numbering.as_data, _blocks(slug, section, screen, selection))),
        }
        for slug, section in built.items()
    ]
    others = [(each, slug) for slug, section in built.items() for each in section.findings]
    skipped = _skipped(results, {module.STAGE: module.TITLE for module in reversed(found)})
    orders = {slug: modules[slug].ORDER for slug in built}
    document = {
        "title": about.title,
        "species": results.biology.name,
        "data_source": about.data_source,
        "simulated": about.simulated,
        "truth": screen.truth,
        "figure": assessment["figure"],
        "findings": [_finding(*pair) for pair in screen.findings],
        "further_findings": [_finding(*pair) for pair in others if pair not in screen.findings],
        "caveats": list(screen.caveats),
        "further_caveats": [each for each in dict.fromkeys(cautions) if each not in screen.caveats],
        "skipped": [
            (strong("; ".join(names) + ". ") if names else "") + backticks_as_code(reason)
            for reason, names in skipped.items()
        ],
        "not_analysed": [
            name[0].lower() + name[1:] for names in skipped.values() for name in names
        ],
        "assessment": assessment,
        "contents": contents(orders | ({CAUTIONS: _CAUTIONS_ORDER} if untold or skipped else {})),
        "sections": sections,
        "appendix_cautions": untold,
        "fingerprint": mark,
        "version": __version__,
    }
    return document, numbering.figures


def _untold(cautions: Sequence[str], screen: FirstScreen, selection: Selection) -> list[str]:
    """The cautions that the assessment does not give, the most serious first."""
    offered = {*screen.caveats, *screen.further_caveats}
    offered |= {str(piece.block) for piece in selection.shown if piece.part == CAUTIONS}
    others = [each for each in cautions if each not in offered]
    return list(dict.fromkeys([*map(str, selection.returned_to(CAUTIONS)), *others]))


def _blocks(slug: str, section: Section, screen: FirstScreen, selection: Selection) -> list[Block]:
    """A section less the assessment's figures and tables, and with what found no room there."""
    warned = screen.warning and slug in ON_RATES
    opening, rest = section.blocks[: bool(section.premise)], section.blocks[bool(section.premise) :]
    own = [Callout(screen.warning), *rest] if warned else [*opening, *_unsaid(section), *rest]
    above = [it.block for it in selection.shown if isinstance(it.block, Figure | TextTable)]
    return [
        *(block for block in selection.returned_to(slug) if block not in own),
        *(block for block in own if block not in above),
    ]


def _finding(finding: Finding, slug: str) -> dict[str, Any]:
    return {**vars(finding), "headline": sentence(finding.headline), "section": slug}


def _unsaid(section: Section) -> list[str]:
    """A paragraph for each of a section's findings that its own text does not already give."""
    said = " ".join(
        b if isinstance(b, str) else b.text for b in section.blocks if isinstance(b, str | Callout)
    )
    return [
        f"{strong(sentence(each.headline))} {each.detail}"
        for each in section.findings
        if each.detail not in said
    ]


def _skipped(results: Results, titles: dict[str, str]) -> dict[str, list[str]]:
    """Each reason for a skip, with the sections and parts that it stopped."""
    by_reason: dict[str, list[str]] = {}
    for stage, summary in results.job.upstream.items():
        if summary.skipped:
            stopped = by_reason.setdefault(summary.skipped, [])
            if stage in titles:
                stopped.append(titles[stage])
        for part, reason in summary.skipped_parts.items():
            by_reason.setdefault(reason, []).append(part[0].upper() + part[1:])
    return by_reason
