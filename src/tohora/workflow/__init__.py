"""The machinery between Snakemake and the scripts: what to run, and what is still current."""
