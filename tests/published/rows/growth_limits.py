import math

from published.stock_d import PERIODS, PRINTED, SYNTHETIC_CATCHES, VARIANTS
from tohora.growth_limits.balance import maximum_lambda
from tohora.growth_limits.recovery import solve_recovery

ORDER, TITLE = 50, "Limits on growth (Brandão & Butterworth 2011)"
INTRO = """
Rates are instantaneous. First-year mortality M0 (Table 2) and the maximum steady rate (Table 3)
need no catches. The period rates do, and the paper shows its catches only as a figure, so ours are
from the **synthetic** series of the `stock-d` example and cannot check the printed ones.
"""


def rows():
    yield "The classic bound", f"{math.log(maximum_lambda(0.5, 0.99, 5)):.4f}", "0.126", ""
    for name, variant in VARIANTS.items():
        life, printed = variant.life_history, PRINTED.loc[name]
        ours = f"{life.calf_mortality:.3f}, {life.maximum_growth_rate():.3f}"
        theirs = f"{printed['m0']:.3f}, {printed['maximum']:.3f}"
        yield f"Variant {name}: M0, maximum", ours, theirs, "Unexplained" * (ours != theirs)
    for name in ("1", "3a", "4ai", "7bi"):
        found = solve_recovery(VARIANTS[name], SYNTHETIC_CATCHES)
        yield (
            f"Variant {name}: 1968-72, 1968-77, 1982-94",
            ", ".join(f"{found.growth_rate(*period):.3f}" for period in PERIODS),
            ", ".join(f"{rate:.3f}" for rate in PRINTED.loc[name].filter(like="fringe")),
            "Synthetic catches against the real Fringe series",
        )
