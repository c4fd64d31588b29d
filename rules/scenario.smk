# The Snakefile of one scenario's module.
from tohora.workflow.snakefile import Study

study = Study(**config)


include: "analyses.smk"
