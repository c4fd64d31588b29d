"""The report as plain data, from which the HTML, Word and PDF forms are all made.

A section is a module `section.py` or `NAME_section.py` in a topic's `report/`. It has `ORDER` (its
place), `TITLE`, `STAGE` (it is left out when that stage did not run; "" for always) and
`build(results)`, which returns a `Section` or None.
"""

import re
from types import ModuleType
from typing import Any

from tohora import __version__
from tohora.answer.report.first_screen import ON_RATES, first_screen
from tohora.report.blocks import (
    Block,
    Bullets,
    Callout,
    Figure,
    Finding,
    Heading,
    Section,
    TextTable,
)
from tohora.report.results import Results
from tohora.report.style import WIDTH
from tohora.report.text import backticks_as_code, code, plain, strong
from tohora.topics import modules_like
from tohora.workflow.fingerprint import fingerprint
from tohora.workflow.gathered import own_stages

_NUMERIC = re.compile(r"(over |under )?[-+−–<>≤≥\d.,%()\s]*(to [-+−\d.,%()\s]+)?")


def _slug(section: ModuleType) -> str:
    _, topic, _, name = section.__name__.split(".")
    return (topic if name == "section" else name.removesuffix("_section")).replace("_", "-")


def compose(results: Results) -> tuple[dict[str, Any], list[Figure]]:
    """The document, and the figures that it refers to."""
    modules = sorted(modules_like("*/report/*section.py"), key=lambda module: module.ORDER)
    built = {
        _slug(module): (module.TITLE, section)
        for module in modules
        if (not module.STAGE or results.ran(module.STAGE)) and (section := module.build(results))
    }
    screen = first_screen(results, {slug: section.findings for slug, (_, section) in built.items()})
    figures: list[Figure] = []
    text_tables: list[TextTable] = []
    lead = screen.figure and _as_data(screen.figure, figures, text_tables)
    sections = []
    for slug, (title, section) in built.items():
        warned = screen.warning and slug in ON_RATES
        blocks: list[Block] = [Callout(screen.warning)] if warned else [*_unsaid(section)]
        blocks += section.blocks
        sections.append(
            {
                "slug": slug,
                "title": title,
                "blocks": [_as_data(b, figures, text_tables) for b in blocks],
            }
        )
    others = [(each, slug) for slug, (_, section) in built.items() for each in section.findings]
    notes = [note for receipt in own_stages(results.job).values() for note in receipt.notes]
    about = results.config.study
    cautions = [*screen.further_caveats, *about.caveats, *map(backticks_as_code, notes)]
    cautions += [caveat for _, section in built.values() for caveat in section.caveats]
    skipped = _skipped(results, {module.STAGE: module.TITLE for module in reversed(modules)})
    document = {
        "title": about.title,
        "species": results.biology.name,
        "data_source": about.data_source,
        "simulated": about.simulated,
        "truth": screen.truth,
        "figure": lead,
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
        "sections": sections,
        "fingerprint": fingerprint(results.job)["all"],
        "version": __version__,
    }
    return document, figures


def _finding(finding: Finding, slug: str) -> dict[str, Any]:
    return {**vars(finding), "headline": f"{finding.headline.removesuffix('.')}.", "section": slug}


def _unsaid(section: Section) -> list[str]:
    """A paragraph for each of a section's findings that its own text does not already give."""
    said = " ".join(
        b if isinstance(b, str) else b.text for b in section.blocks if isinstance(b, str | Callout)
    )
    return [
        f"{strong(each.headline.removesuffix('.') + '.')} {each.detail}"
        for each in section.findings
        if each.detail not in said
    ]


def _skipped(results: Results, titles: dict[str, str]) -> dict[str, list[str]]:
    """Each reason for a skip, with the sections and parts that it stopped."""
    by_reason: dict[str, list[str]] = {}
    for stage, receipt in own_stages(results.job).items():
        if receipt.skipped:
            stopped = by_reason.setdefault(receipt.skipped, [])
            if stage in titles:
                stopped.append(titles[stage])
        for part, reason in receipt.skipped_parts.items():
            by_reason.setdefault(reason, []).append(part[0].upper() + part[1:])
    return by_reason


def _as_data(block: Block, figures: list[Figure], text_tables: list[TextTable]) -> dict[str, Any]:
    """One block as JSON. Figures and tables are numbered by their place in the two lists."""
    if isinstance(block, str):
        return {"kind": "paragraph", "text": block}
    if isinstance(block, Heading | Callout):
        return {"kind": type(block).__name__.lower(), "text": block.text}
    if isinstance(block, Bullets):
        return {"kind": "bullets", "entries": list(block.items)}
    if isinstance(block, Figure):
        figures.append(block)
        shown = {"name": block.name, "caption": block.caption, "alt": plain(block.alt)}
        return {"kind": "figure", "number": len(figures), "size": [WIDTH, block.height], **shown}
    text_tables.append(block)
    rows = [[str(cell) for cell in row] for row in block.rows[: block.limit]]
    if any(len(row) != len(block.header) for row in rows):
        raise ValueError(f"a row does not fit the header of the table {block.caption!r}")
    caption = block.caption
    if len(block.rows) > len(rows):
        rest = f"; all are in {code('results/' + block.source)}" if block.source else ""
        caption += f" These are the first {len(rows):,} of {len(block.rows):,} rows{rest}."
    return {
        "kind": "table",
        "number": len(text_tables),
        "caption": caption,
        "header": list(block.header),
        "rows": rows,
        "numeric": [
            column > 0 and all(_NUMERIC.fullmatch(plain(row[column])) for row in rows)
            for column in range(len(block.header))
        ],
        "folded": block.folded,
    }
