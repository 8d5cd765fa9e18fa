# What MPI may lack: counts beyond an int, and threads.
load helpers
load solver

need_mpi() {
    [ "$(head -c 2 "$BUILD_DIR/bin/rh-run-mpi")" != '#!' ] || skip "built without MPI"
}

@test "messages that are longer than one call can count arrive whole" {
    need_mpi
    "${MPICC:-mpicc}" -O1 -DRS_FUZZING -I "$ROOT/lib" "$ROOT/tests/ranks/counts.c" "$ROOT/lib/mesh/comm_mpi.c" -o counts
    program=./counts ranks 2
}

@test "an MPI without threads gets one a rank, and more are refused with the cause" {
    need_mpi
    # MPI's profiling interface stands in for such a library, and notes any team of threads.
    "${MPICC:-mpicc}" -shared -fPIC -x c - -o single.so <<'END'
#include <mpi.h>
#include <omp.h>
#include <stdio.h>
int MPI_Init_thread(int *argc, char ***argv, int wanted, int *given)
{
    const int status = PMPI_Init_thread(argc, argv, wanted, given);
    *given = MPI_THREAD_SINGLE;
    return status;
}
void GOMP_parallel(void (*task)(void *), void *data, unsigned threads, unsigned flags)
{
    if ((threads > 0 ? (int)threads : omp_get_max_threads()) > 1)
        fclose(fopen("threaded", "w"));
    task(data);
}
END
    single() {
        program='env' ranks 1 LD_PRELOAD="$PWD/single.so" OMP_NUM_THREADS=2 \
            ASAN_OPTIONS=detect_leaks=0:verify_asan_link_order=0 rh-run-mpi --steps 1 --radiation off "$@" box.txt
    }
    small_disc --nx 32 --ny 32 --nz 32 >box.txt
    run ! single --threads 2
    [[ $output == *"lacks MPI_THREAD_FUNNELED; give --threads 1"* ]]
    single --threads 1 -o one.txt
    single -o default.txt
    [ ! -e threaded ]
    [ "$(col T default.txt)" = "$(col T one.txt)" ]
}
