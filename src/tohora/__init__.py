"""From photo-ID sightings of whales to a population report that a reviewer can audit."""

__version__ = "0.1.0"
