max_score: 40
score_aggregation: min
output_validator_args: [score.txt, "10"]
