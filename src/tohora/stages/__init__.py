"""The parts of scripts that are too long for them: what a stage takes in and gives out."""
