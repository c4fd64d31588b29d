"""Histories as the text of a MARK .inp file, so that anyone can check the estimates."""

import numpy as np

from tohora.recapture.encounters import Encounters


def inp_text(data: Encounters, robust: bool = False) -> str:
    """The distinct histories with each group's count. Comments give what MARK will ask for.

    With `robust`, the columns are the secondary surveys.
    """
    occasions = data.occasions
    primary = occasions.primary if robust else np.arange(len(occasions))
    assert primary is not None
    counts: dict[str, list[int]] = {}
    for index, group in enumerate(data.groups):
        histories = group.require_histories("A MARK file")
        seen = histories.secondary if robust else histories.seen
        assert seen is not None
        for row, count in zip(seen.astype(np.uint8) + ord("0"), histories.count, strict=True):
            if (text := row.tobytes().decode()).strip("0"):
                counts.setdefault(text, [0] * len(data.groups))[index] += int(count)
    intervals = " ".join(f"{gap:g}" for gap in np.diff(occasions.times[primary]))
    comments = [f"occasions = {primary.size}", f"time intervals = {intervals}"]
    if occasions.dated:
        comments.append(f"first season = {occasions.labels[0]}")
    comments += [
        f"group {number} = {''.join(c if c.isalnum() else '_' for c in group.name)}"
        for number, group in enumerate(data.groups, start=1)
        if group.name
    ]
    rows = [f"{text} {' '.join(map(str, counts[text]))};" for text in sorted(counts, reverse=True)]
    return "\n".join([*(f"/* {comment} */" for comment in comments), *rows, ""])
