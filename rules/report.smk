from tohora.audit.archive import INPUTS
from tohora.audit.since import earlier_season
from tohora.tables.estimates import ESTIMATES

job = study.job("estimates")


rule estimates:
    """Every reported number, in one table."""
    input:
        job.gathers(),
    output:
        job.writes(ESTIMATES),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses(),
    shell:
        job.command


job = study.job("workbook")


rule workbook:
    """The result tables as one Excel workbook."""
    input:
        job.gathers(),
    output:
        job.writes("tables.xlsx"),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses(code=["tohora/*/tables.py"]),
    shell:
        job.command


job = study.job("figures")


rule figures:
    """Draw the figures, and put the report's words and tables around them."""
    input:
        job.gathers(without=["workbook"]),
    output:
        job.writes("figures/", "document.json"),
    log:
        job.log(),
    localrule: True
    threads: 4
    resources:
        mem_mb=job.memory(1000),
    params:
        **job.uses("*", code=["*"]),
    shell:
        job.command


job = study.job("report", once=True)


rule report:
    """The report, as one HTML file."""
    input:
        job.reads("figures/", "document.json"),
    output:
        job.writes("report.html"),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses(code=["tohora/document/page"]),
    shell:
        job.command


job = study.job("documents", when=lambda config: bool(config.report.also_as), once=True)


rule documents:
    """The report as Word and PDF."""
    input:
        job.reads("figures/", "document.json"),
    output:
        job.writes(lambda config: [f"report.{kind}" for kind in config.report.also_as]),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses(code=["tohora/document/page"]),
    shell:
        job.command


job = study.job("audit")


rule audit:
    """Record the hash of every input and output, and what made what."""
    input:
        job.gathers(),
        job.sources(*INPUTS, lambda config: earlier_season(study.folder, config.report.since)),
    output:
        job.writes("manifest.json"),
    log:
        job.log(),
    localrule: True
    params:
        **job.uses("*", code=["*"]),
    shell:
        job.command
