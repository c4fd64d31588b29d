rule calving_counts:
    """Count calvings, and pairs of them by one female, if the data can bear the model."""
    input:
        sightings="<results>/validation/sightings.csv",
        seasons="<results>/validation/seasons.csv",
        marked_share="<results>/validation/marked_share.csv",
        calvings="<results>/intervals/calvings.csv",
        data=study.files("data/calving_cycle"),
        summaries=summaries("validate", "intervals"),
    output:
        seasons="<results>/calving_counts/seasons.csv",
        pairs="<results>/calving_counts/pairs.csv",
        first_calvings="<results>/calving_counts/first_calvings.csv",
        females="<results>/calving_counts/females.csv",
        trend="<results>/calving_counts/trend.csv",
        summary="<results>/summaries/calving_counts.json",
    log:
        "<logs>/calving_counts.log",
    priority: 1
    localrule: True
    params:
        script=study.script("calving_counts"),
        settings=study.settings("species", "matrix.female_share.value"),
        data=study.hashes("data/calving_cycle"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


CALVING_CYCLE_CHUNK = 1000


rule calving_cycle_chunk:
    """One share of the next rule's draws, where they are too many for one job."""
    input:
        seasons="<results>/calving_counts/seasons.csv",
        pairs="<results>/calving_counts/pairs.csv",
        first_calvings="<results>/calving_counts/first_calvings.csv",
        females="<results>/calving_counts/females.csv",
        required=summaries("calving_counts"),
        summaries=summaries("validate"),
    output:
        draws="<results>/chunks/calving_cycle/{chunk}.csv",
        summary="<results>/summaries/calving_cycle.{chunk}.json",
    log:
        "<logs>/calving_cycle.{chunk}.log",
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        script=study.script("calving_cycle", "draw"),
        settings=study.settings("calving_cycle", "species", "matrix.female_share.value", "seed"),
        size=study.values(chunk_size=CALVING_CYCLE_CHUNK),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule calving_cycle:
    """Fit the calving cycle with missed calves modelled, and bootstrap it."""
    input:
        seasons="<results>/calving_counts/seasons.csv",
        pairs="<results>/calving_counts/pairs.csv",
        first_calvings="<results>/calving_counts/first_calvings.csv",
        females="<results>/calving_counts/females.csv",
        required=summaries("calving_counts"),
        summaries=summaries("validate"),
        chunks=expand(
            rules.calving_cycle_chunk.output,
            chunk=chunks(study.config.calving_cycle.refits, CALVING_CYCLE_CHUNK),
        ),
    output:
        true_calvings="<results>/calving_cycle/true_calvings.csv",
        maxima="<results>/calving_cycle/maxima.csv",
        chances="<results>/calving_cycle/chances.csv",
        lags="<results>/calving_cycle/lags.csv",
        ages="<results>/calving_cycle/ages.csv",
        refits="<results>/calving_cycle/refits.csv",
        draws="<results>/calving_cycle/draws.csv",
        summary="<results>/summaries/calving_cycle.json",
    log:
        "<logs>/calving_cycle.log",
    priority: 1
    resources:
        mem_mb=memory(500),
        runtime=minutes(10),
    params:
        script=study.script("calving_cycle"),
        settings=study.settings("calving_cycle", "species", "matrix.female_share.value", "seed"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
