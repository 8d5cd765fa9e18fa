#!/bin/bash
#SBATCH --job-name=convective-disc
#SBATCH --nodes=8
#SBATCH --ntasks-per-node=16
#SBATCH --cpus-per-task=8
#SBATCH --time=24:00:00
#SBATCH --signal=TERM@300
#
# The paper's 576^3 disc. Submit it from a folder on the shared file system that holds a copy of
# examples/. Five minutes before its time is up the run writes a snapshot and stops; submit the
# script again to go on. radstep-speed(7) projects its cost.
set -euo pipefail
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1} OMP_PROC_BIND=close OMP_PLACES=cores
confs=(-c examples/convective-disc.conf -c examples/convective-disc-3d.conf --nz 576)

disc-structure "${confs[@]}" -o start.txt
srun --cpus-per-task="$OMP_NUM_THREADS" rh-run-mpi "${confs[@]}" --nx 576 --ny 576 \
    --snapshots run --snapshot-every 1.25ks --snapshot-format hdf5 --resume \
    --series series.txt --series-every 100 -o final.h5 start.txt
