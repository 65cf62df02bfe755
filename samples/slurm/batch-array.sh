#!/usr/bin/env bash
# batch-array.sh SHARDS OUTPUT ARGUMENT...: runs 'ctsfast batch ARGUMENT...' as a Slurm job array, and then merges.
#
# It prints the ids of the array and of the merge job. Shards and logs go to the folder OUTPUT.parts. A task that is requeued
# goes on where it was, and so does every task when the same call is made again. Settings come from the environment:
#   CTSFAST          the program, as every node sees it (default: ctsfast)
#   CTSFAST_CPUS     the cores of each task (default: 1)
#   CTSFAST_REPORT   an HTML overview for the merge job to write
#   SBATCH_*         whatever sbatch reads, such as SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT
set -euo pipefail
ctsfast=${CTSFAST:-ctsfast}

role=submit
if [[ ${1:-} == --task || ${1:-} == --merge ]]; then
    role=${1#--}
    shift
fi
if (($# < 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ || ! $2 =~ \.(csv|jsonl|parquet)$ ]]; then
    echo "Usage: $0 SHARDS OUTPUT.csv|.jsonl|.parquet PATH... [options of 'ctsfast batch']" >&2
    exit 2
fi
shards=$1 output=$2 parts=$2.parts extension=${2##*.}

case $role in
submit)
    command -v "$ctsfast" >/dev/null || { echo "There is no program '$ctsfast'. Set CTSFAST to its path." >&2 && exit 2; }
    mkdir -p -- "$parts"
    common=(--parsable --export=ALL --requeue --open-mode=append --nodes=1 --ntasks=1)
    array=$(sbatch "${common[@]}" --job-name=ctsfast-batch --array="0-$((shards - 1))" --cpus-per-task="${CTSFAST_CPUS:-1}" \
        --output="$parts/task-%a.log" "$0" --task "$@")

    # After any ending, not only success: the merge then names the shards that are unfinished, rather than wait for ever.
    merge=$(sbatch "${common[@]}" --job-name=ctsfast-merge --dependency="afterany:${array%%;*}" \
        --output="$parts/merge.log" "$0" --merge "$@")
    echo "${array%%;*} ${merge%%;*}"
    ;;
task)
    exec "$ctsfast" batch "${@:3}" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$SLURM_ARRAY_TASK_ID/$shards" --resume \
        -o "$parts/$SLURM_ARRAY_TASK_ID-of-$shards.$extension"
    ;;
merge)
    exec "$ctsfast" merge "$parts/*-of-$shards.$extension" -o "$output" ${CTSFAST_REPORT:+--report "$CTSFAST_REPORT"}
    ;;
esac
