problem_format_version: 2025-09
type: interactive
name:
  de: Zahlenraten
  en: Guess
limits:
  time_limit: 2
