#!/bin/sh
# A runner in shell. runparams checks every source, and hands back what was set as variables.
table="$(dirname "$0")/shell-runner.yaml"

case $1 in
  -h | --help*) exec runparams --table "$table" "$1" ;;
esac
settings=$(runparams --table "$table" --print shell "$@") || exit
eval "$settings"

run=1
while [ "$run" -le "${RUN_TIMES:-1}" ]; do
  printf '%s run %s\n' "${RUN_PREFIX:->}" "$run"
  run=$((run + 1))
done
