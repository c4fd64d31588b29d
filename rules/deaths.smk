from tohora.intake.folder import side_file_names

DEATHS = side_file_names("deaths")


rule deaths:
    """List the known deaths by cause, from the catalogue and data/deaths.csv, each once."""
    input:
        animals="<results>/validation/animals.csv",
        causes="<results>/validation/causes.csv",
        sightings="<results>/validation/sightings.csv",
        corrections="<results>/validation/corrections.csv",
        data=study.files(*DEATHS),
        summaries=summaries("validate"),
    output:
        deaths="<results>/deaths/deaths.csv",
        summary="<results>/summaries/deaths.json",
    log:
        "<logs>/deaths.log",
    localrule: True
    resources:
        mem_mb=memory(500),
    params:
        script=study.script("deaths", uses=["tohora/intake/formats/unpack.py"]),
        settings=study.settings("deaths", "intake", "season", "filters", "species.name"),
        data=study.hashes(*DEATHS),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
