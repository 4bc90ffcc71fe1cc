problem_format_version: 2025-09
type: scoring
name: Sum or Its Size
limits:
  time_limit: 2
