from spanlife.study.jobs.stock import StockJobs

stock = StockJobs(plan)


def batch_recommendations(w):
    return expand(rules.recommend.output.recommendation, dataset=stock.datasets(w, recommended=True))


rule assess_stock:
    """Crossing, life, reliability index and code checks for one batch of a stock's details."""
    input:
        vehicles=lambda w: VEHICLES.format(traffic=stock.traffic(w)),
        traffic=lambda w: TRAFFIC_SUMMARY.format(traffic=stock.traffic(w)),
        designs=lambda w: expand(rules.design_curves.output.designs, dataset=stock.datasets(w)),
        recommendations=batch_recommendations,
    output:
        assessed="results/work/stock/{batch}.json",
    log:
        "results/logs/stock/{batch}.log",
    wildcard_constraints:
        batch=layout.SLUG,
    params:
        job=plan.job(
            "assess_stock",
            stock.rows,
            stock.curves,
            plan.seed,
            labels=stock.labels,
            influence=stock.influence_files,
        ),
    shell:
        "{RUN}/assess_stock.py {params.job} --log {log}"
        " --vehicles {input.vehicles} --traffic {input.traffic}"
        " --designs {input.designs} --recommendations {input.recommendations} --assessed {output.assessed}"


plan.expect(rules.assess_stock, stock.each())
