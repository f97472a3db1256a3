version: "2"
run:
  build-tags: [slurm]
linters:
  enable: [revive, misspell, unconvert, unparam]
  settings:
    misspell:
      locale: ""
formatters:
  enable: [gofmt]
