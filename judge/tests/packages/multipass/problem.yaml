problem_format_version: 2025-09
type: multi-pass
name: There and Back
limits:
  time_limit: 2
