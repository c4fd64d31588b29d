"""What a burst of new animals means: a wider survey, immigrants, or either."""

from collections.abc import Sequence
from dataclasses import dataclass

from tohora.population.records import Catalogue


@dataclass(frozen=True)
class Bursts:
    """The seasons of bursts, counted from 0, by how they are to be read."""

    wider: tuple[int, ...]
    """The team says that the survey widened."""
    either: tuple[int, ...]
    """Nothing tells a wider survey from immigration."""
    immigrants: tuple[int, ...]
    """The team says that the survey did not widen then."""

    @property
    def left_out(self) -> tuple[int, ...]:
        """Those that the best figure for the trend leaves out. So sudden a rise in a catalogue of
        long-lived animals is more often the survey's doing than theirs."""
        return self.wider + self.either


def read_bursts(
    catalogue: Catalogue, bursts: Sequence[int], widened_in: tuple[int, ...] | None
) -> Bursts:
    """`widened_in` is every year in which the survey widened, if the team has said."""
    wider = tuple(it for it in bursts if catalogue.years[it] in (widened_in or ()))
    others = tuple(it for it in bursts if it not in wider)
    return Bursts(wider, others, ()) if widened_in is None else Bursts(wider, (), others)
