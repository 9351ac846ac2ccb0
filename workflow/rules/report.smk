from spanlife.results.tables import TABLES
from spanlife.study.jobs.report import ReportJobs

reporting = ReportJobs(plan)


rule tables:
    """Gather every step's rows into the result tables."""
    input:
        results=plan.results_of,
    output:
        study="results/work/study.json",
        csv=expand("results/tables/{table}.csv", table=TABLES),
    log:
        "results/logs/tables.log",
    params:
        job=plan.job("tables", reporting.provenance, needs=None),
        folder=str(plan.placed(layout.TABLES)),
    shell:
        "{RUN}/tables.py {params.job} --log {log}"
        " --results {input.results} --study {output.study} --tables {params.folder}"


rule workbook:
    """The tables as one Excel workbook."""
    input:
        study=rules.tables.output.study,
    output:
        workbook="results/tables.xlsx",
    log:
        "results/logs/workbook.log",
    params:
        job=plan.job("workbook", needs=None),
    shell:
        "{RUN}/workbook.py {params.job} --log {log}"
        " --study {input.study} --workbook {output.workbook}"


rule history:
    """What has changed since the previous results."""
    input:
        study=rules.tables.output.study,
    output:
        changes="results/work/changes.json",
    log:
        "results/logs/history.log",
    params:
        job=plan.job("history", reporting.history_folder, needs=None),
    shell:
        "{RUN}/history.py {params.job} --log {log}"
        " --study {input.study} --changes {output.changes}"


rule plot_dataset:
    """A dataset's S-N plots."""
    input:
        results=plan.results_of,
    output:
        figures=directory("results/figures/datasets/{dataset}"),
    log:
        "results/logs/datasets/{dataset}/plot.log",
    params:
        job=plan.job("plot", reporting.subject, labels=reporting.labels, needs="some"),
    shell:
        "{RUN}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


rule plot_overview:
    """The datasets against each other."""
    input:
        results=plan.files(rules.design_curves.output.designs) + plan.files(rules.recommend.output.recommendation),
    output:
        figures=directory("results/figures/overview"),
    log:
        "results/logs/plot_overview.log",
    params:
        job=plan.job("plot", reporting.subject, labels=reporting.labels, needs="some"),
    shell:
        "{RUN}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


rule plot_traffic:
    """A traffic's statistics."""
    input:
        results=plan.results_of,
    output:
        figures=directory("results/figures/traffic/{traffic}"),
    log:
        "results/logs/traffic/{traffic}/plot.log",
    params:
        job=plan.job("plot", reporting.subject, labels=reporting.labels, needs="some"),
    shell:
        "{RUN}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


rule plot_bridge:
    """A bridge's spectra, lives and reliability indexes."""
    input:
        results=plan.results_of,
    output:
        figures=directory("results/figures/bridges/{bridge}"),
    log:
        "results/logs/bridges/{bridge}/plot.log",
    params:
        job=plan.job("plot", reporting.subject, labels=reporting.labels, needs="some"),
    shell:
        "{RUN}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


plan.expect(rules.plot_dataset, datasets.each())
plan.expect(rules.plot_overview, [{}] if len(datasets.each()) > 1 else [])
plan.expect(rules.plot_traffic, sites.each())
plan.expect(rules.plot_bridge, bridges.each())


rule report:
    """One self-contained page."""
    input:
        study=rules.tables.output.study,
        changes=rules.history.output.changes,
        figures=plan.figures(),
    output:
        report="results/report.html",
    log:
        "results/logs/report.log",
    params:
        job=plan.job("report", needs=None),
    shell:
        "{RUN}/report.py {params.job} --log {log}"
        " --study {input.study} --changes {input.changes} --figures {input.figures} --report {output.report}"


plan.expect(rules.tables)
plan.expect(rules.workbook)
plan.expect(rules.history)
plan.expect(rules.report)
