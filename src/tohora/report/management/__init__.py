"""The parts of the section on management: one for each question."""
