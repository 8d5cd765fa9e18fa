#!/bin/sh
# Stands in for rh-run-mpi in a build without MPI.
echo "rh-run-mpi: built without MPI; install libopenmpi-dev and openmpi-bin (make setup)" \
    "and build again, or use rh-run" >&2
exit 1
