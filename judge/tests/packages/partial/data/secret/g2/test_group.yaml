max_score: 40
score_aggregation: sum
require_pass: secret/g1
output_validator_args: [score_multiplier.txt, "0.5"]
