from tohora.areas.settings import polygon_files

POLYGONS = polygon_files(study.config.areas)


rule areas:
    """Numbers, trend and the removal limit for each area, with residency and the map's cells."""
    input:
        sightings="<results>/validation/sightings.csv",
        marked_share="<results>/validation/marked_share.csv",
        place_effort="<results>/validation/place_effort.csv",
        site_draws="<results>/population/site_draws.csv",
        use="<results>/population/use.csv",
        animals="<results>/population/animals.csv",
        answer="<results>/answer/answer.csv",
        data=study.files(*POLYGONS),
        required=summaries("validate"),
        summaries=summaries("population", "answer", "removal"),
    output:
        abundance="<results>/areas/abundance.csv",
        shared="<results>/areas/shared.csv",
        residency="<results>/areas/residency.csv",
        animals="<results>/areas/animals.csv",
        lags="<results>/areas/lagged_identification.csv",
        cells="<results>/areas/cells.csv",
        labels="<results>/areas/labels.csv",
        summary="<results>/summaries/areas.json",
    log:
        "<logs>/areas.log",
    localrule: True
    resources:
        mem_mb=memory(1000),
    params:
        script=study.script("areas"),
        settings=study.settings("areas"),
        data=study.hashes(*POLYGONS),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
