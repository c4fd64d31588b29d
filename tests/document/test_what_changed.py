"""The assessment's lines on what has changed since a frozen season."""

import numpy as np
import pandas as pd

from answer.made_up import MadeUp
from tohora.audit import tables
from tohora.audit.report.what_changed import what_changed
from tohora.estimate import Estimate
from tohora.report.text import plain


def told(changed=True, new_whales=0, kinds=(), **before):
    """Of a study that grows by 2 % a year, to 366 animals in 2010."""
    results = MadeUp(300 * 1.02 ** np.arange(11))
    results.stated["changes"] = {"since": "spring"}
    results._tables[tables.ESTIMATES] = pd.DataFrame({"changed": [changed]})
    results._tables[tables.SETUP] = pd.DataFrame({"kind": list(kinds)})
    counts = {"new_whales": new_whales, "new_calvings": 0, "revised_whales": 0}
    results.estimates |= {(f"change.{name}", ""): Estimate(it) for name, it in counts.items()}
    results.estimates |= {("change.before", name): Estimate(it) for name, it in before.items()}
    results.estimates["answer.season", ""] = Estimate(2010)
    said = what_changed(results)
    return " ".join(plain(f"{said.headline}. {said.detail}").split())


def test_a_revision_of_the_past_is_not_passed_off_as_growth():
    assert told(new_whales=1, abundance=340, season=2009, growth=1.015, rung=1) == (
        "Since the assessment named “spring”, the estimate has gone from 340 animals in 2009 to "
        "366 in 2010. The trend over the study has gone from +1.5 % to +2.0 % a year. The number "
        "for 2009 has itself been revised, to 359. New seasons brought 1 new animal."
    )


def test_a_change_of_method_or_of_settings_is_owned():
    assert "method is not the same" in told(growth=1.05, rung=3, kinds=["code"])
    text = told(abundance=366, season=2010, rung=1, kinds=["config"])
    assert text.endswith("stayed at 366 animals. The settings or the software have been changed.")


def test_an_archive_with_no_answer_and_one_with_no_difference():
    assert told().endswith("the results have changed.")
    assert told(changed=False, abundance=366).endswith("no estimate has changed.")
