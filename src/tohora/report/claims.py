"""What the words may say of a number, by its basis. Every page and the terminal pass through here.

A finding is counted or estimated. An assumed number stands only in an "if" that names its
assumption: a sentence made by `supposing`, or a section that has a `premise`. Anywhere else it is
taken out of a finding, and labelled in the text and tables of the appendix.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from tohora.report.blocks import (
    Block,
    Bullets,
    Callout,
    Contribution,
    Figure,
    Finding,
    Section,
    TextTable,
)
from tohora.report.results import Results
from tohora.report.text import is_supposed, lowered, sentences, spans, supposing

Said = TypeVar("Said", Finding, Contribution)

_LABEL = " (assumed)"


def _bases(results: Results, text: str) -> list[bool]:
    """For each number in the text, whether it is measured."""
    keys = (key for event, kind, key in spans(text) if (event, kind) == ("open", "number"))
    return [results.estimate(*key.split(" ", 1)).is_measured for key in keys]


def _is_claim(results: Results, sentence: str) -> bool:
    """Whether a sentence states an assumed number as if it had been found."""
    return not is_supposed(sentence) and not all(_bases(results, sentence))


def admitted(results: Results, said: Said, premise: str = "") -> Said | None:
    """What may stand as a finding: it, or it as an "if", or it less some sentences, or nothing."""
    if is_supposed(said.headline):
        return said
    told = [said.headline, *sentences(said.detail)]
    if premise and not all(_bases(results, " ".join(told))):
        return replace(said, headline=supposing(premise, lowered(said.headline)))
    if not (claims := [it for it in told if _is_claim(results, it)]):
        return said
    kept = [it for it in told if it not in claims]
    # A headline with no number of its own rests on those that follow it.
    if said.headline in claims or not any(_bases(results, " ".join(kept))):
        return None
    return replace(said, detail=" ".join(kept[1:]))


def labelled(results: Results, text: str) -> str:
    """A paragraph, with a label on each sentence that states an assumed number.

    A paragraph that opens with an "if" is under it throughout, as a finding is under its headline.
    """
    if any(map(is_supposed, sentences(text)[:1])):
        return text
    return " ".join(
        f"{it.removesuffix('.')}{_LABEL}{'.' * it.endswith('.')}" if _is_claim(results, it) else it
        for it in sentences(text)
    )


def _labelled_table(results: Results, table: TextTable) -> TextTable:
    """A column whose every number is assumed is labelled once, in its header."""
    header, columns = list(table.header), []
    for at, cells in enumerate(zip(*table.rows, strict=True)):
        texts = list(map(str, cells))
        bases = _bases(results, " ".join(texts))
        if bases and not any(bases):
            header[at] += _LABEL
        columns.append([labelled(results, it) for it in texts] if any(bases) else texts)
    rows = list(zip(*columns, strict=True))
    return replace(table, caption=labelled(results, table.caption), header=header, rows=rows)


def _labelled_block(results: Results, block: Block) -> Block:
    if isinstance(block, str):
        return labelled(results, block)
    if isinstance(block, TextTable):
        return _labelled_table(results, block)
    if isinstance(block, Bullets):
        return Bullets([labelled(results, it) for it in block.items])
    if isinstance(block, Figure):
        return replace(block, caption=labelled(results, block.caption))
    return replace(block, text=labelled(results, block.text))


def _all_admitted(results: Results, said: Iterable[Finding], premise: str) -> list[Finding]:
    return [it for each in said if (it := admitted(results, each, premise))]


def vetted(results: Results, section: Section) -> Section:
    """The section as it may be shown."""
    premise, blocks = section.premise, list(section.blocks)
    if premise:
        opening = f"Nothing in this section is a finding. It shows what follows if {premise}."
        blocks.insert(0, Callout(opening))
    else:
        blocks = [_labelled_block(results, block) for block in blocks]
    assessment = {}
    for part, said in section.assessment.items():
        if kept := admitted(results, said, premise):
            own = [it if premise else _labelled_block(results, it) for it in kept.blocks]
            assessment[part] = replace(kept, blocks=own)
    caveats = [labelled(results, it) for it in section.caveats]
    findings = _all_admitted(results, section.findings, premise)
    return Section(blocks, findings, caveats, assessment, premise)
