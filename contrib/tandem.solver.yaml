# Describes Tandem to XCSP-Launcher: xcsp install --config tandem.solver.yaml
name: Tandem
id: com.github.tandem-csp.tandem
description: Propagation, SAT and lazy clause generation in one portfolio
git: https://github.com/tandem-csp/tandem
# The launcher rejects "go". With manual steps, the language has no effect.
language: c
tags: [cp, csp, cop, sat]
system: [Linux, macOS]
build:
  mode: manual
  default_steps:
    - cmd: go build -o tandem ./cmd/tandem
command:
  # The launcher appends the options below by itself, each as one word, hence the "=".
  template: "{{executable}} solve {{instance}}"
  options:
    time: "--timeout={{value}}"
    seed: "--seed={{value}}"
    all_solutions: "--all"
    number_of_solutions: "--solutions={{value}}"
versions:
  - version: main
    git_tag: main
    executable: tandem
    alias: [latest]
