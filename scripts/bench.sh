#!/usr/bin/env bash
# Races the engines of bin/sts on generated instances, for about a minute. The report goes to bin/bench/out.
set -euo pipefail
cd "$(dirname "$0")/.."
dir=bin/bench
rm -rf $dir
bin/sts gen random --size 20,30,40 --count 2 --out $dir/set
bin/sts gen random --blocks 3 --size 12,16 --count 2 --out $dir/set
for family in equality parity kbkf adder repair nim; do
  bin/sts gen $family --size 8,15,32,128 --out $dir/set
done
bin/sts bench $dir/set --out $dir/out --expect $dir/set/answers.csv --engine auto,cegar,qcdcl,expand --timeout 1
