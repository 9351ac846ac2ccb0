from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.reliability.inspections.settings import InspectionOptions
from spanlife.study.jobs.bridges import PARTIAL_FACTORS

KEPT_CYCLES = set(plan.files(CYCLES))


def detail_cycles(w):
    """The uncompressed cycles, if their source keeps them."""
    return list(KEPT_CYCLES & {CYCLES.format(**w)})


def detail_designs(w):
    return expand(rules.design_curves.output.designs, dataset=bridges.datasets(w))


def detail_recommendations(w):
    return expand(rules.recommend.output.recommendation, dataset=bridges.datasets(w, recommended=True))


rule damage:
    """Miner damage and life, for each curve and ADTT."""
    input:
        cycles=detail_cycles,
        crossing=LOADING,
        designs=detail_designs,
        recommendations=detail_recommendations,
    output:
        damage="results/work/bridges/{bridge}/{traffic}/details/{detail}/damage.json",
    log:
        "results/logs/bridges/{bridge}/{traffic}/details/{detail}/damage.log",
    params:
        job=plan.job(
            "damage",
            bridges.settings(ServiceOptions),
            bridges.detail_settings(StressOptions),
            bridges.fixed_curves,
        ),
    shell:
        "{RUN}/damage.py {params.job} --log {log}"
        " --cycles {input.cycles} --crossing {input.crossing}"
        " --designs {input.designs} --recommendations {input.recommendations} --damage {output.damage}"


rule reliability:
    """The reliability index, for each curve and ADTT."""
    input:
        crossing=LOADING,
        designs=detail_designs,
        recommendations=detail_recommendations,
    output:
        reliability="results/work/bridges/{bridge}/{traffic}/details/{detail}/reliability.json",
    log:
        "results/logs/bridges/{bridge}/{traffic}/details/{detail}/reliability.log",
    params:
        job=plan.job(
            "reliability",
            bridges.settings(ServiceOptions, without=PARTIAL_FACTORS),
            bridges.detail_settings(StressOptions, InspectionOptions),
            bridges.fixed_curves,
            bridges.reliability,
            plan.seed,
        ),
    shell:
        "{RUN}/reliability.py {params.job} --log {log}"
        " --crossing {input.crossing}"
        " --designs {input.designs} --recommendations {input.recommendations} --reliability {output.reliability}"


plan.expect(rules.damage, plan.jobs_making(LOADING))
plan.expect(rules.reliability, plan.jobs_making(LOADING))
