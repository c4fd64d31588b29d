# snakemake --snakefile benchmarks/simulations/answer.smk --directory SCRATCH --cores all
# The table is SCRATCH/answer.md. `--config studies=100` changes the number of each kind, and
# `first` the number of the first. `topic` may also be threats, places or animals, and
# `kinds=plain,steady` scores only those.

import os
import sys

from tohora.simulation.kinds import KINDS, PLACE_KINDS, THREAT_KINDS

os.environ["OPENBLAS_NUM_THREADS"] = "1"
FIRST, STUDIES, CHUNK = config.get("first", 0), config.get("studies", 40), 10
TOPIC = config.get("topic", "answer")
SCRIPT = f"{workflow.basedir}/{TOPIC}.py"
ANIMAL_KINDS = """plain yearly_variation shy_and_bold mothers_only dolphins humpbacks carcasses
visitors away_for_years seldom_seen lasting_change survey_narrows""".split()
SCORED = {"threats": THREAT_KINDS, "places": PLACE_KINDS, "animals": ANIMAL_KINDS}.get(TOPIC, KINDS)
if "kinds" in config:
    SCORED = config["kinds"].split(",")


rule summarise:
    input:
        expand("scores/{kind}/{first}.csv", first=range(FIRST, FIRST + STUDIES, CHUNK), kind=SCORED),
    output:
        f"{TOPIC}.md",
    localrule: True
    shell:
        "{sys.executable:q} {SCRIPT:q} summarise {input:q} > {output:q}"


rule score:
    output:
        "scores/{kind}/{first}.csv",
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        studies=lambda wildcards: min(CHUNK, FIRST + STUDIES - int(wildcards.first)),
    shell:
        "{sys.executable:q} {SCRIPT:q} score {wildcards.kind} {wildcards.first} {params.studies} {output:q}"
