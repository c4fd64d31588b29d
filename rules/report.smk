from tohora.audit.archive import INPUTS
from tohora.tables.estimates import ESTIMATES

stage = plan.stage(
    "estimates",
    gathers=True,
    writes=[ESTIMATES],
)


rule estimates:
    """Every reported number, in one table."""
    input:
        stage.inputs,
    output:
        stage.outputs,
    log:
        stage.logs,
    localrule: stage.local
    resources:
        **stage.resources,
    params:
        **stage.params,
    shell:
        stage.command


stage = plan.stage(
    "workbook",
    gathers=True,
    writes=["tables.xlsx"],
    code=["tohora/tables"],
)


rule workbook:
    """The result tables as one Excel workbook."""
    input:
        stage.inputs,
    output:
        stage.outputs,
    log:
        stage.logs,
    localrule: stage.local
    resources:
        **stage.resources,
    params:
        **stage.params,
    shell:
        stage.command


stage = plan.stage(
    "figures",
    gathers=True,
    without=["workbook"],
    writes=["figures/", "document.json"],
    settings=["*"],
    code=["*"],
    mem_mb=1000,
)


rule figures:
    """Draw the figures, and put the report's words and tables around them."""
    input:
        stage.inputs,
    output:
        stage.outputs,
    log:
        stage.logs,
    localrule: stage.local
    threads: 4
    resources:
        **stage.resources,
    params:
        **stage.params,
    shell:
        stage.command


stage = plan.stage(
    "report",
    once=True,
    reads=["figures/", "document.json"],
    writes=["report.html"],
    code=["tohora/report/page"],
)


rule report:
    """The report, as one HTML file."""
    input:
        stage.inputs,
    output:
        stage.outputs,
    log:
        stage.logs,
    localrule: stage.local
    resources:
        **stage.resources,
    params:
        **stage.params,
    shell:
        stage.command


stage = plan.stage(
    "documents",
    when=lambda config: bool(config.report.also_as),
    once=True,
    reads=["figures/", "document.json"],
    writes=lambda config: [f"report.{kind}" for kind in config.report.also_as],
    code=["tohora/report/page"],
)


rule documents:
    """The report as Word and PDF."""
    input:
        stage.inputs,
    output:
        stage.outputs,
    log:
        stage.logs,
    localrule: stage.local
    resources:
        **stage.resources,
    params:
        **stage.params,
    shell:
        stage.command


stage = plan.stage(
    "audit",
    gathers=True,
    writes=["manifest.json"],
    settings=["*"],
    sources=lambda config: [*INPUTS, *frozen_season(config)],
    code=["*"],
)


rule audit:
    """Record the hash of every input and output, and what made what."""
    input:
        stage.inputs,
    output:
        stage.outputs,
    log:
        stage.logs,
    localrule: stage.local
    resources:
        **stage.resources,
    params:
        **stage.params,
    shell:
        stage.command
