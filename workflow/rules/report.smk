from spanlife.results.collect import COLUMNS


def bridge_results(bridge):
    return detail_results(bridge) + deck_results(bridge)


def study_results(w):
    parts = [*map(dataset_results, jobs.datasets), *map(traffic_results, jobs.traffic)]
    return [file for part in [*parts, *map(bridge_results, jobs.bridges)] for file in part]


rule tables:
    """Gather every step's rows into the result tables."""
    input:
        RECORDS_KEPT,
        results=study_results,
    output:
        study="results/work/study.json",
        csv=expand("results/tables/{table}.csv", table=COLUMNS),
    log:
        "results/logs/tables.log",
    params:
        job=jobs.tables,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/tables.py {params.job} --log {log}"
        " --results {input.results} --study {output.study} --tables results/tables"


rule workbook:
    """The tables as one Excel workbook."""
    input:
        study=rules.tables.output.study,
    output:
        workbook="results/tables.xlsx",
    log:
        "results/logs/workbook.log",
    params:
        job=jobs.workbook,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/workbook.py {params.job} --log {log}"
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
        job=jobs.history,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/history.py {params.job} --log {log}"
        " --study {input.study} --changes {output.changes}"


rule plot_dataset:
    """A dataset's S-N plots."""
    input:
        results=lambda w: dataset_results(w.dataset),
    output:
        figures=directory("results/figures/datasets/{dataset}"),
    log:
        "results/logs/datasets/{dataset}/plot.log",
    params:
        job=jobs.plot,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


rule plot_overview:
    """The datasets against each other."""
    input:
        results=expand([rules.design_curves.output.designs, rules.recommend.output.recommendation], dataset=jobs.datasets),
    output:
        figures=directory("results/figures/overview"),
    log:
        "results/logs/plot_overview.log",
    params:
        job=jobs.plot,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


rule plot_traffic:
    """A traffic's statistics."""
    input:
        results=lambda w: traffic_results(w.traffic),
    output:
        figures=directory("results/figures/traffic/{traffic}"),
    log:
        "results/logs/traffic/{traffic}/plot.log",
    params:
        job=jobs.plot,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


rule plot_bridge:
    """A bridge's spectra, lives and reliability indexes."""
    input:
        results=lambda w: bridge_results(w.bridge),
    output:
        figures=directory("results/figures/bridges/{bridge}"),
    log:
        "results/logs/bridges/{bridge}/plot.log",
    params:
        job=jobs.plot,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/plot.py {params.job} --log {log}"
        " --results {input.results} --figures {output.figures}"


def study_figures(w):
    return [
        *expand(rules.plot_dataset.output.figures, dataset=jobs.datasets),
        *(rules.plot_overview.output if len(jobs.datasets) > 1 else []),
        *expand(rules.plot_traffic.output.figures, traffic=jobs.traffic),
        *expand(rules.plot_bridge.output.figures, bridge=jobs.bridges),
    ]


rule report:
    """One self-contained page."""
    input:
        study=rules.tables.output.study,
        changes=rules.history.output.changes,
        figures=study_figures,
    output:
        report="results/report.html",
    log:
        "results/logs/report.log",
    params:
        job=jobs.report,
    shell:
        "{PYTHON:q} {SCRIPTS:q}/report.py {params.job} --log {log}"
        " --study {input.study} --changes {input.changes} --figures {input.figures} --report {output.report}"
