"""An individual-based whale population and its photo-ID survey, with the truth known."""
