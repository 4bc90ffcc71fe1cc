name: Any Divisor
validation: custom
validator_flags: least 2
