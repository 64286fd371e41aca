#!/bin/sh
# Runs takt batch as a Slurm job array. Each task of the array solves one shard and writes its own log.
#
#   sbatch examples/batch.sbatch instances/ -o runs.jsonl --time-limit 10m
#   takt batch --summary runs.*-of-8.jsonl
#
# To resume, submit the whole array again. takt must be on PATH, and the files in a shared folder.
# Ask for as much memory for each core as --memory-limit gives each solve (2GiB), and a little more.
#
#SBATCH --job-name=takt
#SBATCH --array=1-8
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=2560M
#SBATCH --time=04:00:00
#SBATCH --output=takt-%A-%a.out

exec takt batch --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
