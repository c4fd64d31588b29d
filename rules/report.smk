ANALYSED = [getattr(rules, stage).output for stage in STAGES] + [rules.validate.log.findings]
PAGES = ["report", *["documents"] * bool(study.config.report.also_as)]


rule estimates:
    """Every reported number, in one table."""
    input:
        summaries=summaries(*STAGES),
    output:
        estimates="<results>/estimates.csv",
        summary="<results>/summaries/estimates.json",
    log:
        "<logs>/estimates.log",
    localrule: True
    params:
        script=study.script("estimates"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule workbook:
    """Check every table against its schema, and gather the tables in one Excel workbook."""
    input:
        analysed=ANALYSED,
        estimates=rules.estimates.output,
        scenarios=SCENARIOS,
    output:
        tables="<results>/tables.xlsx",
        summary="<results>/summaries/workbook.json",
    log:
        "<logs>/workbook.log",
    localrule: True
    params:
        script=study.script("workbook", uses=["tohora/*/tables.py"]),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule figures:
    """Draw the figures, put the report's words around them, and write the files for a paper."""
    input:
        analysed=ANALYSED,
        estimates=rules.estimates.output,
        scenarios=SCENARIOS,
    output:
        figures=update("<results>/figures/contents.txt"),
        paper=update("<results>/paper/contents.txt"),
        document="<results>/document.json",
        summary="<results>/summaries/figures.json",
    log:
        "<logs>/figures.log",
    priority: 1
    localrule: True
    threads: 2
    resources:
        mem_mb=memory(1000),
    params:
        script=study.script("figures", uses=["*"]),
        settings=study.settings(""),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule report:
    """The assessment and the report, each as one HTML file."""
    input:
        figures="<results>/figures/contents.txt",
        document="<results>/document.json",
        summaries=summaries("figures"),
    output:
        assessment="<results>/assessment.html",
        report="<results>/report.html",
        summary="<results>/summaries/report.json",
    log:
        "<logs>/report.log",
    localrule: True
    params:
        script=study.script("report", uses=["tohora/document/page"]),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule documents:
    """The assessment and the report as Word and PDF."""
    input:
        figures="<results>/figures/contents.txt",
        document="<results>/document.json",
        summaries=summaries("figures"),
    output:
        assessment=expand("<results>/assessment.{kind}", kind=study.config.report.also_as),
        report=expand("<results>/report.{kind}", kind=study.config.report.also_as),
        summary="<results>/summaries/documents.json",
    log:
        "<logs>/documents.log",
    localrule: True
    params:
        script=study.script("documents", uses=["tohora/document/page"]),
        settings=study.settings("report.also_as"),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT


rule audit:
    """Check that the results follow from the inputs, and record the hash of each."""
    input:
        summaries=summaries(*STAGES, "estimates", "figures"),
        final=[getattr(rules, stage).output for stage in ("workbook", *PAGES)],
        scenarios=SCENARIOS,
        data=study.files(*EVERYTHING),
    output:
        manifest="<results>/manifest.json",
        # Its name makes the check run after any change, even where .snakemake/ was deleted.
        checked=touch(f"<logs>/checked/{state(study.folder, study.configs)}"),
        summary="<results>/summaries/audit.json",
    log:
        "<logs>/audit.log",
    localrule: True
    params:
        script=study.script("audit", uses=["*"]),
        settings=study.settings(""),
        data=study.hashes(*EVERYTHING),
        configs=study.values(configs=as_values(study.configs)),
        paths=study.named_paths,
    shell:
        RUN_SCRIPT
