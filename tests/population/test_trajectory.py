import pytest

from tohora.direction import direction
from tohora.estimate import Estimate
from tohora.population.trajectory import find_trajectory


def series(*numbers, spread=0.02):
    return [Estimate(n, None, n * (1 - spread), n * (1 + spread)) for n in numbers]


def growth(lower, upper):
    return Estimate((lower + upper) / 2, None, lower, upper)


@pytest.mark.parametrize(
    ("rate", "way"),
    [
        (growth(1.01, 1.05), "up"),
        (growth(0.95, 0.999), "down"),
        (growth(0.99, 1.015), "steady"),
        (growth(0.99, 1.09), "unknown"),
        (Estimate(1.0), "steady"),
        (Estimate(0.99), "down"),
    ],
)
def test_the_direction_follows_the_interval(rate, way):
    assert direction(rate) == way


def trajectory(numbers, spread=0.02):
    """The growth from each season to the last is as uncertain as one number."""
    steps = range(len(numbers) - 1, 0, -1)
    rates = [(numbers[-1] / n) ** (1 / years) for n, years in zip(numbers, steps, strict=False)]
    since = [growth(r - spread / n, r + spread / n) for r, n in zip(rates, steps, strict=True)]
    return find_trajectory(series(*numbers, spread=spread), since)


def test_a_rise_a_fall_and_what_follows():
    start = [280, 330, 320, 400, 480, 470, 400, 360, 361, 362, 361, 362]
    found = trajectory([*start, 363])
    assert (found.turns, found.legs, found.lately) == ([0, 4, 7], ["up", "down"], "steady")
    assert (trajectory([*start, 380]).lately, trajectory([*start, 380]).since) == ("up", 7)
    assert trajectory([*start, 410], spread=0.14).lately == "unknown"


def test_moves_within_the_intervals_are_no_story():
    assert trajectory([100, 130, 100, 130], spread=0.2).legs == []


def test_slow_growth_that_goes_on_has_not_levelled_off():
    assert trajectory([100 * 1.01**year for year in range(30)], spread=0.06).lately is None
