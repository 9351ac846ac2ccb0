from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.study.jobs.codes import checked_details


rule code_checks:
    """A detail's checks by EN 1993-2 and AASHTO, under their own load models."""
    input:
        crossing=LOADING,
        traffic=TRAFFIC_SUMMARY,
    output:
        checks="results/work/bridges/{bridge}/{traffic}/details/{detail}/code_checks.json",
    log:
        "results/logs/bridges/{bridge}/{traffic}/details/{detail}/code_checks.log",
    params:
        job=plan.job(
            "code_checks",
            bridges.settings(CheckedBridge),
            bridges.detail_settings(CheckedDetail),
            influence=bridges.influence_file,
        ),
    shell:
        "{RUN}/code_checks.py {params.job} --log {log}"
        " --crossing {input.crossing} --traffic {input.traffic} --checks {output.checks}"


plan.expect(rules.code_checks, checked_details(plan))
