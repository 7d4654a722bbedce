name: sample
children:
  - name: math
    children:
      - { name: add, file: math.cpp, line: 12 }
      - { name: fuzz, labels: [slow], timeout: 30 }
      - { name: divide, enabled: false, expectedFailures: 1 }
  - name: io
    children:
      - { name: read, dependsOn: [io/write] }
      - { name: write }
