from spanlife.study.jobs.traffic import TrafficJobs
from spanlife.traffic.settings import FleetOptions, RecordOptions, SelectionOptions

sites = TrafficJobs(plan)
RECORDS = "results/work/traffic/{traffic}/records/{file}.parquet"
VEHICLES = "results/work/traffic/{traffic}/vehicles.parquet"
TRAFFIC_SUMMARY = "results/work/traffic/{traffic}/summary.json"


rule parse_traffic:
    """Read one file of weigh-in-motion records."""
    output:
        records=RECORDS,
    log:
        "results/logs/traffic/{traffic}/parse_{file}.log",
    params:
        job=plan.job("parse_traffic", sites.settings(RecordOptions), file=sites.file),
    shell:
        "{RUN}/parse_traffic.py {params.job} --log {log}"
        " --records {output.records}"


def site_records(w):
    return [RECORDS.format_map(job) for job in sites.record_files(w.traffic)]


rule filter_traffic:
    """Merge a site's records, find their faults, and filter them."""
    input:
        records=site_records,
    output:
        vehicles=VEHICLES,
        summary=TRAFFIC_SUMMARY,
    log:
        "results/logs/traffic/{traffic}/filter_traffic.log",
    wildcard_constraints:
        traffic=one_of("traffic", sites.recorded()),
    params:
        job=plan.job("filter_traffic", sites.settings(SelectionOptions), sites.files_found),
    shell:
        "{RUN}/filter_traffic.py {params.job} --log {log}"
        " --records {input.records} --vehicles {output.vehicles} --summary {output.summary}"


rule generate_traffic:
    """Draw synthetic traffic from a fleet."""
    output:
        vehicles=VEHICLES,
        summary=TRAFFIC_SUMMARY,
    log:
        "results/logs/traffic/{traffic}/generate_traffic.log",
    wildcard_constraints:
        traffic=one_of("traffic", sites.generated()),
    params:
        job=plan.job(
            "generate_traffic",
            sites.settings(FleetOptions, SelectionOptions),
            plan.seed,
            fleet=sites.files,
        ),
    shell:
        "{RUN}/generate_traffic.py {params.job} --log {log}"
        " --vehicles {output.vehicles} --summary {output.summary}"


plan.expect(rules.parse_traffic, sites.record_files())
plan.expect(rules.filter_traffic, sites.recorded())
plan.expect(rules.generate_traffic, sites.generated())
