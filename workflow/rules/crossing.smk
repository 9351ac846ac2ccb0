from spanlife.bridge.settings import BridgeOptions, DetailOptions


rule cross:
    """Drive the traffic over a detail's influence line, and count the cycles."""
    input:
        vehicles=VEHICLES,
        traffic=TRAFFIC_SUMMARY,
    output:
        cycles=CYCLES,
        crossing=LOADING,
    log:
        "results/logs/bridges/{bridge}/{traffic}/details/{detail}/cross.log",
    wildcard_constraints:
        traffic=one_of("traffic", sites.each()),
    params:
        job=plan.job(
            "cross",
            bridges.settings(BridgeOptions),
            bridges.detail_settings(DetailOptions),
            bridges.crossing_extras,
            influence=bridges.influence_file,
        ),
    shell:
        "{RUN}/cross.py {params.job} --log {log}"
        " --vehicles {input.vehicles} --traffic {input.traffic}"
        " --cycles {output.cycles} --crossing {output.crossing}"


plan.expect(rules.cross, bridges.crossings())
