"""How the deaths were read, as plain text for `tohora check`."""

import textwrap

from tohora.deaths.reading.columns import SHAPES, Listing
from tohora.deaths.reading.study import KnownDeaths
from tohora.intake.cells.words import listed, printable
from tohora.intake.findings import place_of
from tohora.intake.formats.sheet import column_letter
from tohora.intake.terminal import WIDTH, item


def _describe_sheet(listing: Listing) -> str:
    source, layout = listing.source, listing.source.layout
    used = [f'{name}="{source.text(name)}"' for name in layout.fields]
    if listing.counts:
        used.append(f"deaths={listed([layout.headers[at] for at in listing.counts], most=8)}")
    unused = [
        header or f"column {column_letter(at)}"
        for at, header in enumerate(layout.headers)
        if at not in (*layout.roles(), *listing.counts) and (header or not source.is_empty(at))
    ]
    aside = [f"{why}: {n:,}" for (_, why), it in source.set_aside.items() if (n := int(it.sum()))]
    items = {
        "format": f"{source.sheet.format}, header in row {layout.header_row}",
        "shape": SHAPES[listing.shape],
        "columns": ", ".join(used),
        "not used": listed(unused, most=30),
        "dates": "; ".join(source.dates),
        "taken as": "; ".join(layout.notes),
        "rows": f"{len(source.rows):,}" + f" ({', '.join(aside)})" * bool(aside),
    }
    lines = [item(label, text) for label, text in items.items() if text]
    return "\n".join([place_of(source.file, source.sheet.name), *lines])


def describe_reading(known: KnownDeaths) -> str:
    """For each sheet of the table of deaths: its shape, its columns and its rows."""
    blocks = [*map(_describe_sheet, known.listed.sheets)]
    for sheet, reason in known.listed.unread.items():
        blocks.append(f"{place_of(known.listed.file, sheet)}\n{item('not read', reason)}")
    return printable("\n\n".join(blocks))


def describe_deaths(known: KnownDeaths) -> str:
    """The deaths of each cause, or "" if there is no more to say than the catalogue's count."""
    table = known.table
    if table.empty or not (known.covered or known.has_causes):
        return ""
    sums = table.groupby(["kind", "label"])["deaths"].sum()
    causes = [
        f"{label} {deaths:g}" + f" ({kind})" * (kind not in label)
        for (kind, label), deaths in zip(sums.index, sums, strict=True)
        if deaths
    ]
    text = f"Deaths: {table['deaths'].sum():g} from {table['season'].min()} to "
    text += f"{table['season'].max()}, each counted once" + ": " * bool(causes)
    return printable(textwrap.fill(f"{text}{', '.join(causes)}.", WIDTH))
