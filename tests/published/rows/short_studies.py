from dataclasses import replace

from tohora.closed.chao import fit_chao
from tohora.closed.models import fit_closed
from tohora.closed.surveys import surveys_of
from tohora.estimate import Estimate
from tohora.identification.marking import all_animals
from tohora.identification.sides import average_sides
from tohora.recapture.reading.read import read_histories

ORDER, TITLE, OUTSIDE = 34, "Closed models and the marked share", True
INTRO = """
The Shark Bay dolphins (Nicholson et al. 2012) have five seasons of 5, 5, 10, 5 and 3 surveys. The
values beside ours are from the R package Rcapture 1.4-4, which also conditions on being seen.
MARK's full likelihood gives a little less. The last row is the worked example of Wilson, Hammond &
Thompson (1999), who take the two sides as independent.
"""
# Rcapture's estimates, by season.
M0 = [114.40, 109.99, 193.63, 200.12, 168.04]
MT, MT_SE = [113.17, 108.15, 193.16, 194.82, 161.47], [3.51, 3.83, 2.96, 15.57, 20.30]
CHAO = [115.63, 108.15, 202.35, 194.82, 161.47]


def shark_bay(outside):
    gaps = [gap for size in (5, 5, 10, 5, 3) for gap in [*[0] * (size - 1), 1]][:-1]
    return surveys_of(read_histories(outside / "peers/sharkbay_dolphins.inp", gaps).data)


def wilson_sides():
    totals = (
        all_animals(Estimate(73, 12), Estimate(0.57, 0.043)),
        all_animals(Estimate(80, 11), Estimate(0.61, 0.035)),
    )
    return [replace(it, lower=it.estimate - it.se, upper=it.estimate + it.se) for it in totals]


def rows(outside):
    seasons = shark_bay(outside)
    mt = [fit_closed(it).abundance() for it in seasons]
    for name, ours, theirs in [
        ("M0", [fit_closed(it, by_time=False).abundance().estimate for it in seasons], M0),
        ("Mt", [it.estimate for it in mt], MT),
        ("the SE of Mt", [it.se for it in mt], MT_SE),
        ("Chao's lower bound", [fit_chao(it).abundance().estimate for it in seasons], CHAO),
    ]:
        listed = (", ".join(f"{value:.2f}" for value in each) for each in (ours, theirs))
        yield f"Shark Bay: {name}", *listed, ""
    mean = average_sides(wilson_sides(), correlation=0)
    why = "Unexplained; the printed inputs are rounded"
    yield "Moray Firth dolphins", f"{mean.estimate:.1f} ± {mean.se:.1f}", "129 ± 15", why
