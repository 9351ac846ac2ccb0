from spanlife.bridge.settings import BridgeOptions
from spanlife.damage.settings import ServiceOptions
from spanlife.study.jobs.bridges import PARTIAL_FACTORS


rule cross_deck:
    """Drive the traffic over a deck: moment, shear and torsion in every girder."""
    input:
        vehicles=VEHICLES,
        traffic=TRAFFIC_SUMMARY,
    output:
        effects="results/work/bridges/{bridge}/{traffic}/deck/effects.json",
    log:
        "results/logs/bridges/{bridge}/{traffic}/deck/cross_deck.log",
    params:
        job=plan.job("cross_deck", bridges.settings(BridgeOptions), bridges.deck_geometry),
    shell:
        "{RUN}/cross_deck.py {params.job} --log {log}"
        " --vehicles {input.vehicles} --traffic {input.traffic} --effects {output.effects}"


rule girder_damage:
    """Life and code check of every girder's tendons, bars and stirrups."""
    input:
        effects=rules.cross_deck.output.effects,
        traffic=TRAFFIC_SUMMARY,
    output:
        damage="results/work/bridges/{bridge}/{traffic}/deck/damage.json",
    log:
        "results/logs/bridges/{bridge}/{traffic}/deck/girder_damage.log",
    params:
        job=plan.job("girder_damage", bridges.settings(BridgeOptions, ServiceOptions, "deck")),
    shell:
        "{RUN}/girder_damage.py {params.job} --log {log}"
        " --effects {input.effects} --traffic {input.traffic} --damage {output.damage}"


rule girder_reliability:
    """Their reliability indexes."""
    input:
        effects=rules.cross_deck.output.effects,
        traffic=TRAFFIC_SUMMARY,
    output:
        reliability="results/work/bridges/{bridge}/{traffic}/deck/reliability.json",
    log:
        "results/logs/bridges/{bridge}/{traffic}/deck/girder_reliability.log",
    params:
        job=plan.job(
            "girder_reliability",
            bridges.settings(BridgeOptions, ServiceOptions, "deck", without=PARTIAL_FACTORS),
            bridges.reliability,
            plan.seed,
            variables=bridges.variables_file,
        ),
    shell:
        "{RUN}/girder_reliability.py {params.job} --log {log}"
        " --effects {input.effects} --traffic {input.traffic} --reliability {output.reliability}"


plan.expect(rules.cross_deck, bridges.decks())
plan.expect(rules.girder_damage, bridges.decks())
plan.expect(rules.girder_reliability, bridges.decks())
