job = study.job("population")


rule population:
    """Numbers, trend, survival and calving from one model of every catalogued animal's life."""
    input:
        **job.reads(
            sightings="results/validation/sightings.csv",
            seasons="results/validation/seasons.csv",
            animals="results/validation/animals.csv",
            calf_counts="results/validation/calf_counts.csv",
            unsurveyed="results/validation/unsurveyed.csv",
            marked_share="results/validation/marked_share.csv",
        ),
    output:
        **job.writes(
            model="results/population/model.csv",
            parameters="results/population/parameters.csv",
            parts="results/population/parts.csv",
            models="results/population/models.csv",
            checks="results/population/checks.csv",
            verdicts="results/population/verdicts.csv",
            stages="results/population/stages.csv",
            stage_draws="results/population/stage_draws.csv",
            year_draws="results/population/year_draws.csv",
        ),
    log:
        job.log(),
    resources:
        mem_mb=job.memory(1000),
        runtime=job.minutes(10),
    params:
        **job.uses("population", "species", "recapture.all_animals", "seed"),
    shell:
        job.command
