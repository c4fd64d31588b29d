from tohora.audit.archive import INPUTS
from tohora.audit.since import earlier_season
from tohora.tables import changes as tables
from tohora.tables.scenarios import COMPARISON


def frozen_season(config):
    return [] if plan.standalone else earlier_season(plan.study, config.report.since)


stage = plan.stage(
    "scenarios",
    when=lambda config: bool(config.scenarios),
    gathers=True,
    writes=[COMPARISON],
)


rule scenarios:
    """Set the estimates of the study and of its scenarios side by side."""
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
    "changes",
    when=lambda config: bool(frozen_season(config)),
    gathers=True,
    writes=[tables.CATALOGUE, tables.SETUP, tables.ESTIMATES, tables.GROWTH],
    settings=["*"],
    sources=lambda config: [*INPUTS, *frozen_season(config)],
    code=["*"],
    mem_mb=2000,
)


rule changes:
    """What changed since the last frozen season."""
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
