fc: {distribution: lognormal, bias: 1.2, cv: 0.15, description: concrete strength}
ds: {distribution: normal, bias: 1.00, cv: 0.01, description: bar depth}
