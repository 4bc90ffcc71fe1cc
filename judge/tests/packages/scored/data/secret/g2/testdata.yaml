on_reject: break
accept_score: 70
grader_flags: min
input_validator_flags: least -100
