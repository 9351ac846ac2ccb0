from spanlife.resistance.curve_settings import CompareOptions
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.study.jobs.datasets import DatasetJobs

datasets = DatasetJobs(plan)


rule ingest_tests:
    """Read a dataset's test files."""
    output:
        tests="results/work/datasets/{dataset}/tests.json",
    log:
        "results/logs/datasets/{dataset}/ingest_tests.log",
    params:
        job=plan.job("ingest_tests", datasets.settings(ReadOptions), files=datasets.files),
    shell:
        "{RUN}/ingest_tests.py {params.job} --log {log}"
        " --tests {output.tests}"


rule fit:
    """Fit one method to one dataset."""
    input:
        tests=rules.ingest_tests.output.tests,
    output:
        fit="results/work/datasets/{dataset}/fits/{method}.json",
    log:
        "results/logs/datasets/{dataset}/fit_{method}.log",
    params:
        job=plan.job("fit", datasets.method_settings, plan.seed),
    shell:
        "{RUN}/fit.py {params.job} --log {log}"
        " --tests {input.tests} --fit {output.fit}"


def dataset_fits(w):
    return expand(rules.fit.output.fit, dataset=w.dataset, method=datasets.methods(w.dataset))


rule quantiles:
    """The 5, 50 and 95% curves of each fit."""
    input:
        fits=dataset_fits,
    output:
        quantiles="results/work/datasets/{dataset}/quantiles.json",
    log:
        "results/logs/datasets/{dataset}/quantiles.log",
    params:
        job=plan.job("quantiles"),
    shell:
        "{RUN}/quantiles.py {params.job} --log {log}"
        " --fits {input.fits} --quantiles {output.quantiles}"


rule design_curves:
    """Linearise each fit to a knee-point design curve."""
    input:
        fits=dataset_fits,
    output:
        designs="results/work/datasets/{dataset}/designs.json",
    log:
        "results/logs/datasets/{dataset}/design_curves.log",
    params:
        job=plan.job("design_curves"),
    shell:
        "{RUN}/design_curves.py {params.job} --log {log}"
        " --fits {input.fits} --designs {output.designs}"


rule recommend:
    """Choose the fit to use."""
    input:
        fits=dataset_fits,
    output:
        recommendation="results/work/datasets/{dataset}/recommendation.json",
    log:
        "results/logs/datasets/{dataset}/recommend.log",
    params:
        job=plan.job("recommend"),
    shell:
        "{RUN}/recommend.py {params.job} --log {log}"
        " --fits {input.fits} --recommendation {output.recommendation}"


rule compare_curves:
    """Hold code curves against the fits and the tests."""
    input:
        fits=dataset_fits,
    output:
        comparison="results/work/datasets/{dataset}/comparison.json",
    log:
        "results/logs/datasets/{dataset}/compare_curves.log",
    params:
        job=plan.job("compare_curves", datasets.settings(CompareOptions), datasets.compared_curves),
    shell:
        "{RUN}/compare_curves.py {params.job} --log {log}"
        " --fits {input.fits} --comparison {output.comparison}"


plan.expect(rules.ingest_tests, datasets.each())
plan.expect(rules.fit, datasets.fits())
plan.expect(rules.quantiles, datasets.each())
plan.expect(rules.design_curves, datasets.each())
plan.expect(rules.recommend, datasets.each())
plan.expect(rules.compare_curves, datasets.compared())
