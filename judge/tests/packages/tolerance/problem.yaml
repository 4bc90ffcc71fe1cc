name: Square Root
limits:
  time_multiplier: 3
