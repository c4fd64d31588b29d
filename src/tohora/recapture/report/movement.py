"""The part of the section on areas or other states, and the moves between them."""

from functools import partial
from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, FancyArrowPatch

from tohora.recapture import tables
from tohora.recapture.report.text_tables import kinds_of, tests_table
from tohora.report.blocks import Block, Bullets, Callout, Figure, Heading, TextTable
from tohora.report.formats import whole_percent
from tohora.report.results import Results
from tohora.report.style import COLOURS, INK
from tohora.report.text import code
from tohora.summaries import StateNotes

_RADIUS = 0.36
# How far an arrow bows out from the straight line, as a share of its length.
_BOW = 0.16
_LEAST_DRAWN = 0.005


def movement_blocks(
    results: Results, rows: pd.DataFrame, label: str, name: str, suffix: str, told: StateNotes
) -> list[Block]:
    """`rows` are one data set's results by state. `suffix` ends the figure's name."""
    noun, states = "area" if told.areas else "state", list(dict.fromkeys(rows["state"]))
    moves = rows[rows["result"] == "movement"]
    between = moves[moves["state"] != moves["to"]]

    def estimate(result: str, style: str, *level: str) -> str:
        variant = tables.variant(label, tables.state_level(*level))
        return results.with_limits(tables.STATE_KEYS[result][0], variant, style)

    opening = (
        f"A multistate model follows the animals between {len(states)} {noun}s. Of "
        f"{moves['seen'].sum():,} resightings in a later season, {between['seen'].sum():,} were in "
        f"another {noun}. The model also allows for the moves that went unseen."
    )
    unsurveyed = ["An area with no record in a season is taken as not surveyed."] * told.areas
    rates = [
        [
            state,
            estimate("survival", ".3f", state),
            estimate("detection", ".2f", state),
            kinds_of(rows[(rows["state"] == state) & (rows["result"] != "movement")]),
        ]
        for state in states
    ]
    probabilities = [
        [row["state"], row["to"], f"{row['seen']:,}",
         estimate("movement", ".2f", row["state"], row["to"]), kinds_of(moves.iloc[[at]])]
        for at, row in enumerate(moves.to_dict("records"))
    ]  # fmt: skip
    blocks: list[Block] = [
        Heading(f"Movement between {noun}s" + (f" ({name})" if label else "")),
        " ".join([opening, *told.notes, *unsurveyed]),
        *map(Callout, told.cautions),
        TextTable(
            f"Yearly apparent survival and the chance of being seen in a season, by {noun}, "
            "averaged over the multistate models, with 95 % intervals. Survival is by the "
            f"{noun} in which the year starts.",
            [noun.capitalize(), "Survival", "Detection", "Interval"],
            rates,
        ),
    ]
    if between["estimate"].notna().any():
        top = between.sort_values("estimate", ascending=False).iloc[0]
        variant = tables.variant(label, tables.state_level(top["state"], top["to"]))
        share = results.number(tables.STATE_KEYS["movement"][0], variant, whole_percent)
        blocks.append(
            Figure(
                f"movement{suffix}",
                f"Where surviving animals are in the next surveyed season, as a share of those in "
                f"each {noun}. The likeliest move is from {top['state']} to {top['to']}, made by "
                f"{share}. Moves under 0.5 % have no arrow.",
                f"A circle for each {noun}, with the share that stays, joined by arrows that are "
                "wider for likelier moves.",
                partial(draw_movement, moves.dropna(subset="estimate"), states),
                height={2: 1.6, 3: 3.8}.get(len(states), 4.8),
            )
        )
    path = code(f"results/{tables.MARK_FILES}{name}.multistate.inp")
    return [
        *blocks,
        TextTable(
            "The chance of each move, with its 95 % interval, and how often it was seen.",
            ["From", "To", "Seen", "Chance", "Interval"],
            probabilities,
            folded=True,
            source=tables.BY_STATE.path,
        ),
        f"The model assumes that an animal's future depends on its {noun} now, not on its past. "
        f"It has fit tests of its own, and its histories are in {path}.",
        Bullets(told.tests),
        tests_table(results, label, tables.OF_STATES),
    ]


def draw_movement(moves: pd.DataFrame, states: list[str], canvas: Canvas) -> None:
    """The states on a ring, each with the share that stays, and an arrow for each move."""
    axes, count = canvas.subplots(), len(states)
    turns = np.pi * (1 if count == 2 else 0.5) - 2 * np.pi * np.arange(count) / count
    ring = max(1.0, count / 3.5)
    centres = dict(zip(states, ring * np.exp(1j * turns), strict=True))
    colours = {state: COLOURS[at % len(COLOURS)] for at, state in enumerate(states)}
    stay = moves[moves["state"] == moves["to"]].set_index("state")["estimate"]
    for state, centre in centres.items():
        axes.add_patch(
            Circle((centre.real, centre.imag), _RADIUS, color=colours[state], alpha=0.22, lw=0)
        )
        text = f"{whole_percent(stay[state])}\nstay" if state in stay else ""
        axes.text(centre.real, centre.imag, text, ha="center", va="center")
        out = centre / abs(centre)
        beside = centre + out * (_RADIUS + 0.06)
        axes.text(
            beside.real,
            beside.imag,
            fill(state, 14, max_lines=3, placeholder="…"),
            ha=("right", "center", "left")[1 + int(np.sign(round(out.real, 1)))],
            va=("top", "center", "bottom")[1 + int(np.sign(round(out.imag, 1)))],
            weight="bold",
        )
    for move in moves.to_dict("records"):
        if move["state"] != move["to"] and move["estimate"] >= _LEAST_DRAWN:
            ends = centres[move["state"]], centres[move["to"]]
            _arrow(axes, *ends, move["estimate"], colours[move["state"]])
    heights = [centre.imag for centre in centres.values()]
    margin = _RADIUS + (0.1 if count == 2 else 0.35)
    axes.set(xlim=(-ring - 1.2, ring + 1.2), ylim=(min(heights) - margin, max(heights) + margin))
    axes.set_aspect("equal")
    axes.set_axis_off()


def _arrow(axes: Axes, start: complex, end: complex, probability: float, colour: str) -> None:
    """It bows to its right, so that the move back has room. Its label is near its start."""
    control = (start + end) / 2 - 1j * _BOW * (end - start)
    tail, tip = (at + (control - at) / abs(control - at) * (_RADIUS + 0.03) for at in (start, end))
    bow = ((control - (tail + tip) / 2) / (-1j * (tip - tail))).real
    width = 0.8 + 7 * probability
    axes.add_patch(
        FancyArrowPatch(
            (tail.real, tail.imag),
            (tip.real, tip.imag),
            connectionstyle=f"arc3,rad={bow}",
            arrowstyle=f"simple,tail_width={width},head_width={6 + 1.6 * width},head_length=9",
            color=colour,
            lw=0,
        )
    )
    along = min(0.35, 0.22 / abs(tip - tail))
    label = (1 - along) ** 2 * tail + 2 * along * (1 - along) * control + along**2 * tip
    box = {"boxstyle": "round,pad=0.2", "fc": "white", "ec": colour, "lw": 0.8}
    axes.text(
        label.real,
        label.imag,
        whole_percent(probability),
        ha="center",
        va="center",
        size=8.5,
        color=INK,
        bbox=box,
    )
