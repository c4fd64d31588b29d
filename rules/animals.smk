rule animals:
    """Each animal's story, the records to recheck, and the team's page of both."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        catalogue="<results>/validation/animals.csv",
        findings="<results>/validation/findings.csv",
        corrections="<results>/validation/corrections.csv",
        inferred="<results>/population/animals.csv",
        areas="<results>/areas/animals.csv",
        answer="<results>/answer/answer.csv",
        required=summaries("validate"),
        summaries=summaries("population", "answer"),
    output:
        animals="<results>/animals/animals.csv",
        seasons="<results>/animals/seasons.csv",
        recheck="<results>/animals/recheck.csv",
        page="<results>/animals.html",
        summary="<results>/summaries/animals.json",
    log:
        "<logs>/animals.log",
    localrule: True
    resources:
        mem_mb=memory(1000),
    params:
        script=study.script("animals", uses=["tohora/animals/report"]),
        settings=study.settings("species", "study.title"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
