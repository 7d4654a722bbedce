name: shell-runner
envPrefix: RUN_
parameters:
  times: { type: unsigned, short: n, min: 1, help: How often to run each test }
  prefix: { type: string, help: Text before each line }
