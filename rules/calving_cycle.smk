job = study.job("calving_counts")


rule calving_counts:
    """Count calvings, and pairs of them by one female, if the data can bear the model."""
    input:
        **job.consults(
            sightings="results/validation/sightings.csv",
            seasons="results/validation/seasons.csv",
            marked_share="results/validation/marked_share.csv",
            calvings="results/intervals/calvings.csv",
        ),
        **job.sources(counts="data/calving_cycle"),
    output:
        **job.writes(
            seasons="results/calving_counts/seasons.csv",
            pairs="results/calving_counts/pairs.csv",
            first_calvings="results/calving_counts/first_calvings.csv",
            females="results/calving_counts/females.csv",
            trend="results/calving_counts/trend.csv",
        ),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species", "matrix.female_share.value"),
    shell:
        job.command


job = study.job("calving_cycle")


rule calving_cycle:
    """Fit the calving cycle with missed calves modelled, and bootstrap it."""
    input:
        **job.reads(
            seasons="results/calving_counts/seasons.csv",
            pairs="results/calving_counts/pairs.csv",
            first_calvings="results/calving_counts/first_calvings.csv",
            females="results/calving_counts/females.csv",
        ),
        **job.consults(validate="results/receipts/validate.json"),
        **job.chunks(
            "results/calving_cycle/refits.csv",
            total=lambda config: config.calving_cycle.refits,
            block=50,
            per_job=10,
        ),
    output:
        **job.writes(
            true_calvings="results/calving_cycle/true_calvings.csv",
            maxima="results/calving_cycle/maxima.csv",
            chances="results/calving_cycle/chances.csv",
            lags="results/calving_cycle/lags.csv",
            ages="results/calving_cycle/ages.csv",
            refits="results/calving_cycle/refits.csv",
            draws="results/calving_cycle/draws.csv",
        ),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(500),
        runtime=job.minutes(10),
    params:
        **job.uses("calving_cycle", "species", "matrix.female_share.value", "seed"),
    shell:
        job.command
