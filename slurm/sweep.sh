#!/bin/bash
# Runs one scenario as a Slurm job array, with a merge that waits for every shard.
#
#   slurm/sweep.sh SCENARIO.toml SHARDS FOLDER [SBATCH_OPTION...]
#
# FOLDER must be new, and every node must see it and the `fedor` binary ($FEDOR, or the one on
# PATH). The result is FOLDER/results.csv. Prints the id of the merge job.
set -euo pipefail

if [ $# -lt 3 ] || ! [[ $2 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SCENARIO.toml SHARDS FOLDER [SBATCH_OPTION...]" >&2
    exit 2
fi
scenario=$1 shards=$2 folder=$3
shift 3
if ! fedor=$(command -v "${FEDOR:-fedor}"); then
    echo "$0: cannot find fedor: put it on PATH, or set FEDOR" >&2
    exit 2
fi
fedor=$(realpath "$fedor")

# Find a mistake now, not after a wait in the queue.
"$fedor" simulate "$scenario" --check >&2

# The jobs read a copy, so the scenario may be edited while they wait.
mkdir "$folder"
cp "$scenario" "$folder/scenario.toml"

array=$(sbatch --parsable --job-name=fedor-shard --chdir="$folder" --output=shard-%a.log "$@" \
    --array="1-$shards" /dev/stdin "$fedor" "$shards" <<'JOB'
#!/bin/bash
exec "$1" simulate scenario.toml --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$2" --out "shard-$SLURM_ARRAY_TASK_ID.json"
JOB
)

sbatch --parsable --job-name=fedor-merge --chdir="$folder" --output=merge.log "$@" \
    --cpus-per-task=1 --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes \
    /dev/stdin "$fedor" <<'JOB'
#!/bin/bash
"$1" merge shard-*.json --format csv >results.part && mv results.part results.csv
JOB
