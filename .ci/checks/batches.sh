#!/usr/bin/env bash
# The recipes for GNU parallel and Slurm in docs/ingest.md, as printed, give the reports of one plain run.
set -euo pipefail
source .ci/tools.sh
need_command parallel parallel

project=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir bin
ln -s "$ARKRULE" bin/arkrule
export PATH="$work/bin:$PATH" PARALLEL_HOME="$work"

# recipe HEADING: the first code block under it.
recipe() { sed -n "/^### $1\$/,/^\`\`\`\$/p" "$project/docs/ingest.md" | sed '1,/^```sh$/d;$d'; }

for number in $(seq 60); do
  ln -s "$project/examples/harbour" "sound $number"
  ln -s "$project/examples/harbour-faulty" "faulty's $number"
  printf '%s\n' "sound $number" "faulty's $number"
done > packages.txt
echo absent >> packages.txt
arkrule check --files-from packages.txt --format json --output expected.jsonl || [ $? = 2 ]

bash -c "$(recipe 'GNU parallel')"
cmp expected.jsonl run.jsonl
for words in 'Summary of 121 packages' '60 not valid' '1 could not be checked'; do
  grep -q "$words" summary.html || { echo "the summary lacks: $words" >&2; exit 1; }
done

# The task's script, with the variables that Slurm would set.
for task in 1 2 3; do
  SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_COUNT=3 SLURM_CPUS_PER_TASK=2 bash -c "$(recipe Slurm)" || [ $? -le 2 ]
done
cmp <(sort expected.jsonl) <(sort run-{1..3}.jsonl)
echo "Both recipes give the 121 lines of a plain run."
