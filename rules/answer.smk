from tohora.answer import tables
from tohora.calving_cycle import tables as calving_cycle
from tohora.closed import tables as closed
from tohora.intervals import tables as intervals
from tohora.matrix import tables as matrix
from tohora.population import tables as population
from tohora.recapture import tables as recapture

job = study.job("answer")


rule answer:
    """The best estimates that the data allow, from the highest rung that they bear."""
    input:
        job.consults("validate", "growth_limits", population.MODEL, recapture.AVERAGES),
        job.consults(closed.RESULTS),
        job.consults(intervals.INTERVALS, calving_cycle.MAXIMA, calving_cycle.REFITS),
        job.consults(matrix.PARAMETERS, matrix.ENTRIES),
        job.sources("data/truth"),
    output:
        job.writes(tables.ANSWER, tables.TRUTH),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species", "identification", "study.simulated"),
    shell:
        job.command
