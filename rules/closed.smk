job = study.job("closed")


rule closed:
    """The number of animals in a study of one to four seasons, from its survey days."""
    input:
        **job.consults(
            ingest="results/receipts/ingest.json",
            population="results/receipts/population.json",
            sightings="results/validation/sightings.csv",
            marked_share="results/validation/marked_share.csv",
        ),
        **job.sources(
            histories="data/recapture",
            exports="data/sightings",
        ),
    output:
        **job.writes(
            results="results/closed/results.csv",
            discovery="results/closed/discovery.csv",
        ),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("recapture", "species", "identification"),
    shell:
        job.command
