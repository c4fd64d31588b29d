rule intervals:
    """Calvings, and the years between them."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        animals="<results>/validation/animals.csv",
        marked_share="<results>/validation/marked_share.csv",
        required=summaries("validate"),
    output:
        calvings="<results>/intervals/calvings.csv",
        intervals="<results>/intervals/intervals.csv",
        cumulative="<results>/intervals/cumulative.csv",
        summary="<results>/summaries/intervals.json",
    log:
        "<logs>/intervals.log",
    priority: 2
    localrule: True
    params:
        script=study.script("intervals"),
        settings=study.settings("species"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule corrections:
    """Split the intervals that may hide a missed calf."""
    input:
        intervals="<results>/intervals/intervals.csv",
        sightings="<results>/validation/sightings.csv",
        required=summaries("intervals", "validate"),
    output:
        corrected="<results>/intervals/corrected.csv",
        summary="<results>/summaries/corrections.json",
    log:
        "<logs>/corrections.log",
    priority: 1
    localrule: True
    params:
        script=study.script("corrections"),
        settings=study.settings("species"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule bootstrap:
    """Compare the mean interval with a reference population's."""
    input:
        intervals="<results>/intervals/intervals.csv",
        seasons="<results>/validation/seasons.csv",
        data=study.files(*study.config.bootstrap.files),
        required=summaries("intervals", "validate"),
    output:
        compared="<results>/bootstrap/compared.csv",
        means="<results>/bootstrap/means.csv",
        summary="<results>/summaries/bootstrap.json",
    log:
        "<logs>/bootstrap.log",
    localrule: True
    params:
        script=study.script("bootstrap", uses=["tohora/published"]),
        settings=study.settings("bootstrap", "species", "seed"),
        data=study.hashes(*study.config.bootstrap.files),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
