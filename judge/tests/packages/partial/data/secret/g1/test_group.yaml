max_score: 20
require_pass: sample
