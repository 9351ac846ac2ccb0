from spanlife.cycles.measured.settings import CountingOptions, MeasurementOptions
from spanlife.study.jobs.gauges import GaugeJobs

gauges = GaugeJobs(plan)
COUNTED = "results/work/measurements/{traffic}/files/{file}.counted"
MEASUREMENT = "results/work/measurements/{traffic}/gauges.json"


rule count_strains:
    """Read one of a logger's files, screen its gauges and count their cycles."""
    output:
        counted=COUNTED,
    log:
        "results/logs/measurements/{traffic}/count_{file}.log",
    params:
        job=plan.job("count_strains", gauges.settings(CountingOptions), file=gauges.file),
    shell:
        "{RUN}/count_strains.py {params.job} --log {log}"
        " --counted {output.counted}"


def counted_files(w):
    return [COUNTED.format_map(job) for job in gauges.logger_files(w.traffic)]


rule join_strains:
    """Join a measurement's files, with the cycles between them, and find each gauge's faults."""
    input:
        counted=counted_files,
    output:
        measurement=MEASUREMENT,
    log:
        "results/logs/measurements/{traffic}/join_strains.log",
    params:
        job=plan.job("join_strains", gauges.settings(MeasurementOptions), gauges.files_found),
    shell:
        "{RUN}/join_strains.py {params.job} --log {log}"
        " --counted {input.counted} --measurement {output.measurement}"


rule choose_gauge:
    """Give a measured detail the loading of its gauge."""
    input:
        measurement=MEASUREMENT,
    output:
        loading=LOADING,
    log:
        "results/logs/bridges/{bridge}/{traffic}/details/{detail}/choose_gauge.log",
    wildcard_constraints:
        traffic=one_of("traffic", gauges.each()),
    params:
        job=plan.job("choose_gauge", bridges.detail_settings("channel", "stress_per_effect")),
    shell:
        "{RUN}/choose_gauge.py {params.job} --log {log}"
        " --measurement {input.measurement} --loading {output.loading}"


plan.expect(rules.count_strains, gauges.logger_files())
plan.expect(rules.join_strains, gauges.each())
plan.expect(rules.choose_gauge, gauges.measured_details())
