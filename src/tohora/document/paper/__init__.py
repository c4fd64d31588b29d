"""All that a paper needs, in `results/paper/`."""
