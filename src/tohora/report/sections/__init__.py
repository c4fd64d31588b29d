"""One module for each section of the report, found by looking in this folder.

A module has `ORDER` (its place), `TITLE`, `STAGE` (the section is left out when that stage did not
run; "" for always) and `build(results)`, which returns a `Section` or None.
"""
