#include "grid/comm.h"

#include <mpi.h>
#include <stdlib.h>

/* MPI is one per process, and so is this. A failed MPI call aborts every rank. */
static struct {
    MPI_Comm team;
    int rank, size, neighbours;
    MPI_Request *requests;
    int pending, capacity;
} world;

static void join(MPI_Comm team)
{
    world.team = team;
    MPI_Comm_rank(team, &world.rank);
    MPI_Comm_size(team, &world.size);
}

void rs_comm_start(void)
{
    int provided = 0;
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    join(MPI_COMM_WORLD);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &world.neighbours);
    MPI_Comm_free(&machine);
}

void rs_comm_stop(void)
{
    free(world.requests);
    MPI_Finalize();
}

int rs_comm_rank(void)
{
    return world.rank;
}

int rs_comm_size(void)
{
    return world.size;
}

bool rs_comm_narrow(int count)
{
    const bool member = world.rank < count;
    MPI_Comm team = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, member, world.rank, &team);
    join(team);
    return member;
}

void rs_comm_widen(void)
{
    MPI_Comm_free(&world.team);
    join(MPI_COMM_WORLD);
}

int rs_comm_neighbours(void)
{
    return world.neighbours;
}

void rs_comm_broadcast(void *bytes, size_t count, int root)
{
    MPI_Bcast(bytes, (int)count, MPI_BYTE, root, world.team);
}

void rs_comm_max(double *values, size_t count)
{
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_MAX, world.team);
}

/* MPI does not promise that an all-reduce rounds alike on every rank. */
void rs_comm_sum(double *values, size_t count)
{
    MPI_Reduce(world.rank == 0 ? MPI_IN_PLACE : values, values, (int)count, MPI_DOUBLE, MPI_SUM, 0,
               world.team);
    rs_comm_broadcast(values, count * sizeof *values, 0);
}

void rs_comm_merge(double *values, size_t count)
{
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, world.team);
}

void rs_comm_best(double key, void *record, size_t size)
{
    struct {
        double key;
        int rank;
    } best = {key, world.rank};
    MPI_Allreduce(MPI_IN_PLACE, &best, 1, MPI_DOUBLE_INT, MPI_MAXLOC, world.team);
    rs_comm_broadcast(record, size, best.rank);
}

rs_status rs_comm_agree(rs_status status, rs_error *err)
{
    int first = status == RS_OK ? world.size : world.rank;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, world.team);
    if (first == world.size)
        return RS_OK;
    rs_comm_broadcast(&status, sizeof status, first);
    rs_comm_broadcast(err->text, sizeof err->text, first);
    return status;
}

/* The list grows during the first step, and then has room. */
static MPI_Request *next_request(void)
{
    if (world.pending == world.capacity) {
        world.capacity = 2 * world.capacity + 64;
        MPI_Request *const grown =
            realloc(world.requests, (size_t)world.capacity * sizeof(MPI_Request));
        if (grown == NULL)
            MPI_Abort(MPI_COMM_WORLD, RS_FAILED);
        else
            world.requests = grown;
    }
    return &world.requests[world.pending++];
}

void rs_comm_send(const double *values, size_t count, int to, int tag)
{
    MPI_Isend(values, (int)count, MPI_DOUBLE, to, tag, world.team, next_request());
}

void rs_comm_receive(double *values, size_t count, int from, int tag)
{
    MPI_Irecv(values, (int)count, MPI_DOUBLE, from, tag, world.team, next_request());
}

void rs_comm_take(double *values, size_t count, int from, int tag)
{
    MPI_Recv(values, (int)count, MPI_DOUBLE, from, tag, world.team, MPI_STATUS_IGNORE);
}

/* A message that is under way keeps its type alive after that is freed. */
static MPI_Datatype type_of(rs_comm_blocks blocks)
{
    MPI_Datatype type = MPI_DATATYPE_NULL;
    MPI_Type_vector((int)blocks.count, (int)blocks.length, (int)blocks.stride, MPI_DOUBLE, &type);
    MPI_Type_commit(&type);
    return type;
}

void rs_comm_send_blocks(const double *values, rs_comm_blocks blocks, int to, int tag)
{
    MPI_Datatype type = type_of(blocks);
    MPI_Isend(values, 1, type, to, tag, world.team, next_request());
    MPI_Type_free(&type);
}

void rs_comm_receive_blocks(double *values, rs_comm_blocks blocks, int from, int tag)
{
    MPI_Datatype type = type_of(blocks);
    MPI_Irecv(values, 1, type, from, tag, world.team, next_request());
    MPI_Type_free(&type);
}

static MPI_Datatype type_of_pieces(double *const *pieces, int count, size_t length)
{
    MPI_Aint places[RS_COMM_PIECES];
    MPI_Datatype type = MPI_DATATYPE_NULL;
    for (int n = 0; n < count; n++)
        MPI_Get_address(pieces[n], &places[n]);
    MPI_Type_create_hindexed_block(count, (int)length, places, MPI_DOUBLE, &type);
    MPI_Type_commit(&type);
    return type;
}

void rs_comm_send_pieces(double *const *pieces, int count, size_t length, int to, int tag)
{
    MPI_Datatype type = type_of_pieces(pieces, count, length);
    MPI_Isend(MPI_BOTTOM, 1, type, to, tag, world.team, next_request());
    MPI_Type_free(&type);
}

void rs_comm_receive_pieces(double *const *pieces, int count, size_t length, int from, int tag)
{
    MPI_Datatype type = type_of_pieces(pieces, count, length);
    MPI_Irecv(MPI_BOTTOM, 1, type, from, tag, world.team, next_request());
    MPI_Type_free(&type);
}

void rs_comm_wait(void)
{
    MPI_Waitall(world.pending, world.requests, MPI_STATUSES_IGNORE);
    world.pending = 0;
}
