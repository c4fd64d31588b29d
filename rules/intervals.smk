job = study.job("intervals")


rule intervals:
    """Calvings, and the years between them."""
    input:
        **job.reads(
            sightings="results/validation/sightings.csv",
            seasons="results/validation/seasons.csv",
            animals="results/validation/animals.csv",
            marked_share="results/validation/marked_share.csv",
        ),
    output:
        **job.writes(
            calvings="results/intervals/calvings.csv",
            intervals="results/intervals/intervals.csv",
            cumulative="results/intervals/cumulative.csv",
        ),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species"),
    shell:
        job.command


job = study.job("corrections")


rule corrections:
    """Split the intervals that may hide a missed calf."""
    input:
        **job.reads(
            intervals="results/intervals/intervals.csv",
            sightings="results/validation/sightings.csv",
        ),
    output:
        **job.writes(corrected="results/intervals/corrected.csv"),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("species"),
    shell:
        job.command


job = study.job("bootstrap")


rule bootstrap:
    """Compare the mean interval with a reference population's."""
    input:
        **job.reads(
            intervals="results/intervals/intervals.csv",
            seasons="results/validation/seasons.csv",
        ),
        **job.sources(reference=lambda config: config.bootstrap.files),
    output:
        **job.writes(
            compared="results/bootstrap/compared.csv",
            means="results/bootstrap/means.csv",
        ),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("bootstrap", "species", "seed", code=["tohora/published"]),
    shell:
        job.command
