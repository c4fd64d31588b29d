"""Where the animals were seen, how many are in each area, and how long they stay."""

from functools import partial

from tohora.areas import tables
from tohora.areas.numbers import USERS_SEASONS, USERS_SHARE
from tohora.areas.report.figures import draw_lags, draw_map, draw_numbers
from tohora.direction import direction
from tohora.population.report.view import ModelView
from tohora.population.tables import HOME_USE
from tohora.report.blocks import Block, Contribution, Figure, Heading, Section, TextTable
from tohora.report.formats import signed, whole, whole_percent
from tohora.report.results import Results
from tohora.report.text import counted, join_words
from tohora.summaries import AreasSummary

ORDER, TITLE, STAGE = 8, "Areas and residency", "areas"

_NUMBER, _USERS, _GROWTH = "area.abundance", "area.users", "area.growth"
_MOST_IN_ASSESSMENT, _MOST_NAMED = 6, 3
# Groups of areas that share under this much of their users may be separate populations.
_APART = 0.05
_WAYS = {"up": "rising", "down": "falling"}


def build(results: Results) -> Section:
    """The section. The map and a short table of the areas go to the assessment."""
    names = [it for it in results.variants(_NUMBER) if results.measured(_NUMBER, it)]
    cells, exhibits, blocks = results.table(tables.CELLS), list[Block](), list[Block]()
    if len(cells):
        exhibits.append(_map(results))
    if names:
        exhibits += [_short_table(results, names)] * (len(names) <= _MOST_IN_ASSESSMENT)
        blocks = _numbers(results, names)
    said = _finding(results, names, exhibits)
    blocks = [*exhibits[: bool(len(cells))], *blocks, *_residency(results)]
    return Section(blocks, assessment={"areas": said} if exhibits or names else {})


def _map(results: Results) -> Figure:
    cells = results.table(tables.CELLS)
    return Figure(
        "map",
        f"Where the team worked, in cells of {cells['size'].iloc[0]:g}°. Darker cells had more "
        "days with a record, and larger dots more sightings.",
        "A map of the coast, with the survey's effort and sightings in the cells of a grid.",
        partial(draw_map, cells, results.table(tables.LABELS)),
        height=3.1,
    )


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return join_words(names[:_MOST_NAMED] + [counted(more, "other area")] * (more > 0))


def _groups(results: Results, names: list[str]) -> list[list[str]]:
    """The areas, joined wherever they share a notable part of their users."""
    import networkx as nx

    links = results.table(tables.SHARED).query(f"share >= {_APART}")
    graph = nx.Graph([*zip(links["area"], links["other"], strict=True)])
    graph.add_nodes_from(names)
    groups = [[it for it in names if it in group] for group in nx.connected_components(graph)]
    return sorted(filter(None, groups), key=lambda group: names.index(group[0]))


def _finding(results: Results, names: list[str], exhibits: list[Block]) -> Contribution:
    lacking = [it for it in results.summary(AreasSummary).named if it not in names]
    detail = [f"The records give no number for {_some(lacking)}."] if lacking else []
    if not names:
        return Contribution("The records are from the cells on the map", "".join(detail), exhibits)
    view, last = ModelView(results), results.table(tables.NUMBERS)["season"].max()
    apart = [it for it in names if direction(results.estimate("area.relative_growth", it)) in _WAYS]
    against = {
        word: own
        for way, word in _WAYS.items()
        if way != view.verdict.study
        and (own := [it for it in apart if direction(results.estimate(_GROWTH, it)) == way])
    }
    most = max(names, key=partial(results.value, _NUMBER))
    headline = "No area's trend clearly differs from that of the whole"
    if against:
        ways = join_words(f"{word} in {_some(own)}" for word, own in against.items())
        headline = f"Unlike the whole, numbers have been {ways}"
    elif behind := [it for it in apart if results.value("area.relative_growth", it) < 1]:
        headline = f"Numbers have fared clearly worse in {_some(behind)} than in the whole"
    elif apart:
        headline = f"Numbers have fared clearly better in {_some(apart)} than in the whole"
    elif len(names) == 1:
        headline = f"{most} is used by {results.about(_USERS, most, whole, view.scope.noun)}"
    if len(names) > _MOST_IN_ASSESSMENT:
        detail.append(f"{most} holds the most: {results.about(_NUMBER, most, whole)} in {last}.")
    if len(groups := _groups(results, names)) > 1:
        rest = [it for it in names if it not in groups[0]]
        detail.append(
            f"Hardly any animals link {_some(groups[0])} with {_some(rest)}, so "
            "these may be separate populations."
        )
    seasons = results.table(tables.RESIDENCY).set_index("area")["last_season"]
    if left := [it for it in names if seasons.get(it, last) < last]:
        detail.append(
            f"There is no record of {last} from {_some(left)}, where the number is inferred."
        )
    return Contribution(headline, " ".join(detail), exhibits)


def _short_table(results: Results, names: list[str]) -> TextTable:
    last = results.table(tables.NUMBERS)["season"].max()
    columns = (_NUMBER, whole), (_USERS, whole), (_GROWTH, signed)
    return TextTable(
        f"Each area in {last}. An animal can use several.",
        ["Area", "In it, on average", "Using it", "Change a year"],
        [[it, *(results.with_limits(key, it, style) for key, style in columns)] for it in names],
    )


def _numbers(results: Results, names: list[str]) -> list[Block]:
    sites, use = results.summary(AreasSummary).sites, results.table(HOME_USE)
    homes = ModelView(results).model.homes
    told = (
        f"and the animals into {homes} classes by where they live"
        if homes > 1
        else "whose animals mix freely"
    )
    blocks: list[Block] = [
        Heading("Numbers"),
        f"The population model divides the coast into {counted(len(sites), 'site')}, {told}. The "
        f"sites are {'; '.join(sites)}. An area takes the share of each site's animals that it has "
        "of that site's sightings, so a part that was never surveyed adds nothing. Its users were "
        f"seen there in the last {USERS_SEASONS} seasons, or probably spend "
        f"{whole_percent(USERS_SHARE)} of their time there.",
    ]
    if not results.summary(AreasSummary).effort_stated and (use["effort"] == 0).any():
        blocks.append(
            "Effort is the days with a record, so a site that was searched in vain looks "
            "unsurveyed, and its number stays too high. A column for the place in data/effort.csv "
            "would settle that."
        )
    columns = (_NUMBER, whole), (_USERS, whole), (_GROWTH, signed)
    rows = [
        [
            it,
            *(results.with_limits(key, it, style) for key, style in columns),
            results.number("area.removal", it),
        ]
        for it in names
    ]
    header = ["Area", "In it, on average", "Using it", "Change a year", "Limit on deaths a year"]
    numbers, shared = results.table(tables.NUMBERS), results.table(tables.SHARED)
    blocks += [
        TextTable(
            "The areas in the last season. The limit is the users' potential biological removal.",
            header,
            rows,
        ),
        Figure(
            "area_numbers",
            "The mean number in each area. Its 95 % range widens where nobody surveyed.",
            "Line charts of the number of animals by season, one for each area.",
            partial(draw_numbers, numbers[numbers["area"].isin(names)]),
            height=0.5 + 1.5 * -(-len(names) // 3),
        ),
    ]
    if len(shared):
        cells = [
            (row["area"], row["other"], whole(row["animals"]), whole_percent(row["share"]))
            for row in shared.to_dict("records")
        ]
        header = ["Users of", "That also use", "Animals", "Share"]
        caption = "The animals that the areas share."
        blocks.append(TextTable(caption, header, cells, folded=True, source=tables.SHARED.path))
    return blocks


def _residency(results: Results) -> list[Block]:
    columns = {"animals": ",.0f", "days": ".1f", "seasons": ".1f", "return_rate": ".0%"}
    rows = [
        [
            name or "Whole study",
            *(results.number(f"residency.{it}", name, columns[it]) for it in columns),
        ]
        for name in results.variants("residency.animals")
    ]
    header = ["Area", "Animals seen", "Days a season", "Seasons", "Seen there next season"]
    caption = "Means over the animals seen. They grow with effort, so each is a lower limit."
    blocks: list[Block] = [Heading("Residency"), TextTable(caption, header, rows)]
    if len(lags := results.table(tables.LAGS)):
        figure = Figure(
            "lagged_identification",
            "The chance that an animal identified some days later is the same one (Whitehead "
            "2001). A level line is about 1 over the number of animals. It falls as they go.",
            "Lines of the lagged identification rate against the lag in days.",
            partial(draw_lags, lags),
            height=2.8,
        )
        blocks.append(figure)
    return blocks
