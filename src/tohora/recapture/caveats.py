"""What the fit tests and the fits mean for a reader, in plain words."""

import numpy as np

from tohora.recapture.analysis import Analysis
from tohora.recapture.checks.gof import FitTests
from tohora.recapture.fitted import FittedModel
from tohora.recapture.inference.abundance import counts_too_few
from tohora.recapture.inference.intervals import AT_BOUND
from tohora.recapture.states.placing import mix_freely

_POOR_STRUCTURE = 3.0
_NO_SUPPORT = 10.0


def explain_tests(tests: FitTests) -> list[str]:
    """One sentence for each failed test, or one that none failed."""
    said = []
    if tests.transients:
        said.append(
            "Test 3.SR failed: animals seen for the first time were seen again less often than "
            "known ones. This points to transients, which pass through once, or to young animals "
            "that die more often."
        )
    elif tests.failed("3.SR"):
        said.append(
            "Test 3.SR failed: new and known animals differed in how often they were seen again, "
            "though not in the direction that transients would cause."
        )
    if tests.failed("3.SM"):
        said.append(
            "Test 3.SM failed: new and known animals took different times to be seen again, so "
            "some animals are easier to find than others."
        )
    if tests.skipped_years:
        said.append(
            "Test 2.CT failed: an animal seen in one season was less likely to be seen in the "
            "next. This points to skipped years, as when females stay away between calvings."
        )
    elif tests.failed("2.CT"):
        said.append(
            "Test 2.CT failed: an animal seen in one season was more likely to be seen in the "
            "next. Some animals are regulars, and others skip several years in a row."
        )
    if tests.failed("2.CL"):
        said.append(
            "Test 2.CL failed: whether an animal was seen in one season affected when it returned "
            "two or more seasons later. This points to skipped years or a breeding cycle."
        )
    if tests.failed("WBWA"):
        said.append(
            "Test WBWA failed: where an animal was seen next depended on where it had been before, "
            "and not only on where it was. Animals return to places of their own, so the chances "
            "of moving are averages that may suit none of them."
        )
    if not tests.total().df:
        said.append("The data are too sparse for any fit test, so the fit is unchecked.")
    elif not said:
        said.append("No fit test failed at the 5 % level.")
    if "3.SR" not in tests.tests:
        said.append(
            "An m-array does not tell new animals from marked ones, so tests 3.SR and 3.SM, "
            "time-since-marking models and the MARK file are skipped. Transients would go unseen."
        )
    return said


def explain_c_hat(tests: FitTests, tsm: bool = False) -> str:
    """How the tests set ĉ."""
    ratio, which = tests.ratio(tsm), "The tests"
    if tsm:
        which = "For models that allow for transients, the tests other than 3.SR"
    if ratio is None:
        return f"{which} have no degrees of freedom, so ĉ is taken as 1."
    if ratio < 1:
        return f"{which} give a ĉ of {ratio:.2f}, which is under 1, so 1 is used."
    return f"{which} give a ĉ of {ratio:.2f}, by which variances are multiplied."


def explain_inflation(analysis: Analysis, by_state: bool = False) -> str:
    """Where the analysis took its ĉ from, for the multistate family or else for the others."""
    if analysis.median_c_hat is not None:
        return f"Variances are multiplied by the median ĉ, {analysis.median_c_hat.estimate:.2f}."
    if analysis.given_c_hat is not None:
        return f"Variances are multiplied by a ĉ of {analysis.given_c_hat:g}, given in the config."
    own = [each for name, each in analysis.families.items() if (name == "multistate") == by_state]
    tests = analysis.state_tests if by_state else analysis.tests
    return " ".join(explain_c_hat(tests, tsm) for tsm in sorted({f.allows_transients for f in own}))


def warn_of_movement(fitted: FittedModel) -> list[str]:
    """For a multistate model, whether it can tell detection from movement."""
    states, by_state = fitted.data.states, "state" in fitted.model.formulas["p"].terms
    if len(states) < 2:
        return []
    if mix_freely(fitted.data):
        return [
            "These data do not show that an animal's state in one season tells of its state in the "
            "next, so being in a state cannot be told from being seen there. "
            + (
                "Do not rely on detection or movement unless p is the same in all states."
                if by_state
                else "Detection is taken as the same in all, and the moves rest on that."
            )
        ]
    usual = np.median(fitted.rates["p"][:, -len(states) :], axis=(0, 2))
    if by_state and (certain := np.array(states)[usual > 1 - AT_BOUND]).size:
        return [
            f"In most seasons the best model puts detection in {', '.join(certain)} at 1, though "
            "its mean over all seasons and models can be lower. In those seasons it places every "
            "missed animal elsewhere. Unless none is really missed there, detection and movement "
            "are biased, and their Wald intervals are too narrow."
        ]
    return []


def _warn_of_numbers(analysis: Analysis) -> list[str]:
    """How uneven detection biases POPAN's numbers."""
    tests = analysis.tests
    if analysis.families["popan"].ranking[0].fitted.model.has_tau:
        return [
            "Every POPAN model here has τ. It makes the numbers too low if mothers are simply "
            "easier to see than other females, and it can make λ too high. Compare a model "
            "without it."
        ]
    if analysis.tau_matters:
        return [
            "Females are seen less often next to a calving year, so the number alive is also given "
            "by a model that allows for this (τ). If they avoid the area in just those years, that "
            "figure is better and the main one is too high. If mothers are simply easier to see, "
            "both are too low and the main one is better. Neither interval includes this doubt."
        ]
    if tests.transients:
        return []
    if tests.skipped_years:
        return [
            "The fit tests show that animals skip years. That can make POPAN's numbers too high "
            "or too low, by an amount that their intervals do not include."
        ]
    if any(map(tests.failed, ("3.SM", "2.CT", "2.CL"))):
        return [
            "The fit tests show that some animals are easier to see than others. That makes "
            "POPAN's numbers too low, by an amount that their intervals do not include."
        ]
    return []


def warn_of_fits(analysis: Analysis) -> list[str]:
    """The cautions that change how the estimates should be read."""
    families, said = analysis.families, []
    if "cjs" in families and analysis.tests.transients:
        allowed = families["cjs"].ranking[0].fitted.model.uses("tsm")
        said.append(
            "Survival is that of animals after the first interval since their first sighting, "
            "which leaves out transients."
            if allowed
            else "Transients make this survival too low. A model with phi(tsm) allows for them."
        )
    misled = [name for name, family in families.items() if not family.allows_transients]
    if analysis.tests.transients and {"pradel", "popan", "seniority"}.intersection(misled):
        said.append(
            "Pradel's and the POPAN models count transients as recruits that then die, so their "
            "survival is too low, and their growth and numbers describe visitors as well."
        )
    if "popan" in families:
        said += _warn_of_numbers(analysis)
    if "pradel" in families and families["pradel"].allows_transients:
        said.append(
            "Pradel's models ignore first sightings here. An animal then cannot appear until it is "
            "in the catalogue, so λ is too high while the catalogue is filling."
        )
    others = [family.c_hat for name, family in families.items() if name != "multistate"]
    worst = max(others or [families["multistate"].c_hat])
    if worst > _POOR_STRUCTURE:
        said.append(
            f"A ĉ as high as {worst:.1f} means that the models miss something real in how animals "
            "are seen. Wider intervals do not remove the bias that this can cause."
        )
    survival = analysis.results.get(("survival", "female"), analysis.results.get(("survival", "")))
    if survival is not None and survival.se is None:
        said.append(
            "Survival is estimated on the boundary: the data show no sign of deaths. That does "
            "not mean that none occur. Read the lower end of its profile-likelihood interval."
        )
    popan = families["popan"].ranking if "popan" in families else []
    steady = [each for each in popan if "pent" not in each.fitted.model.formulas]
    if steady and (steady[0].delta > _NO_SUPPORT or counts_too_few(steady[0].fitted)):
        said.append(
            "The population has not grown at a steady rate, so the capture-recapture λ is only a "
            "long-run summary, and may not describe the last few years."
        )
    for family in families.values():
        best = family.ranking[0].fitted
        if best.negative_recruitment:
            said.append(f"In {best.model.text}, λ is below survival: recruitment is negative.")
        if best.fit.agreeing < 2:
            said.append(f"Only one search found the maximum of {best.model.text}; it may be local.")
    histories = [group.histories for group in analysis.data.groups]
    if all(h and h.calf is not None and h.calf.any(axis=1).all() for h in histories):
        said.append(
            "Every animal is a known mother. Any that was seen before her first recorded calf is "
            "in the data only because she lived to have it, so survival may be too high."
        )
    return list(dict.fromkeys(said))
