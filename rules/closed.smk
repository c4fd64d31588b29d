rule closed:
    """The number of animals in a study of one to four seasons, from its survey days."""
    input:
        sightings="<results>/validation/sightings.csv",
        marked_share="<results>/validation/marked_share.csv",
        data=study.files("data/recapture", "data/sightings"),
        summaries=summaries("ingest", "population", "validate"),
    output:
        results="<results>/closed/results.csv",
        discovery="<results>/closed/discovery.csv",
        summary="<results>/summaries/closed.json",
    log:
        "<logs>/closed.log",
    priority: 2
    localrule: True
    params:
        script=study.script("closed"),
        settings=study.settings("recapture", "species", "identification"),
        data=study.hashes("data/recapture", "data/sightings"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
