name: Is It Even
limits:
  memory: 512
  output: 4
