// The entry point of a program that is built with --mpi.

#include "Host/Program/LinkedProgram.h"
#include "Mpi/MpiCluster.h"
#include "Mpi/Placement.h"
#include "Support/Failure.h"

#include <fstream>
#include <sched.h>
#include <sstream>
#include <unistd.h>

using namespace lamfork::runtime;

template <typename T>
static uint64_t hashBytes(std::span<T> items) {
  return std::hash<std::string_view>()(
      {reinterpret_cast<const char *>(items.data()), items.size_bytes()});
}

static uint64_t hashExecutable() {
  std::ostringstream contents;
  contents << std::ifstream("/proc/self/exe", std::ios::binary).rdbuf();
  return std::hash<std::string_view>()(contents.view());
}

/// Ends the job unless `value` is the same on all ranks.
static void requireAgreement(uint64_t value, int rank, const char *complaint) {
  uint64_t greatest[] = {value, ~value};
  MPI_Allreduce(MPI_IN_PLACE, greatest, 2, MPI_UINT64_T, MPI_MAX,
                MPI_COMM_WORLD);
  if (greatest[0] == ~greatest[1])
    return;
  if (rank == 0)
    std::fprintf(stderr, "%s: runtime error: %s\n",
                 program_invocation_short_name, complaint);
  MPI_Finalize();
  _exit(FailureStatus);
}

/// How many ranks of this machine are bound to the same cores as this one.
static int countRanksOnSameCores() {
  cpu_set_t cores = {};
  sched_getaffinity(0, sizeof cores, &cores);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm neighbours = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL,
                      &machine);
  MPI_Comm_split(machine, hashBytes(std::span(&cores, 1)) % INT32_MAX, 0,
                 &neighbours);
  int count = 0;
  MPI_Comm_size(neighbours, &count);
  MPI_Comm_free(&neighbours);
  MPI_Comm_free(&machine);
  return count;
}

int main(int argc, char **argv) {
  // The runtime's calls never overlap, but those of C code may overlap them.
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &level);
  if (level < MPI_THREAD_SERIALIZED)
    failProgram("this MPI does not support MPI_THREAD_SERIALIZED");
  int rank = 0;
  int rankCount = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &rankCount);
  if (rankCount > names::RankCount)
    failProgram("a job may have at most %d ranks", int(names::RankCount));

  // Packets hold offsets into the executable.
  requireAgreement(hashExecutable(), rank, "the ranks run different binaries");
  Program program = linkedProgram(argc, argv);
  std::vector<int> placement = placeLocations(program.locations, rankCount);
  requireAgreement(hashBytes(std::span(placement)), rank,
                   "LAMFORK_PLACE differs between the ranks");
  Settings settings = Settings::fromEnvironment(countRanksOnSameCores());
  requireAgreement(settings.moveAll, rank,
                   "LAMFORK_MOVE_ALL differs between the ranks");
  prepareProcess(settings);

  // C code keeps MPI_COMM_WORLD, with all its tags and its error handler.
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &communicator);
  MPI_Comm_set_errhandler(communicator, MPI_ERRORS_ARE_FATAL);
  MpiCluster cluster(communicator, rank, rankCount, std::move(placement),
                     settings.moveAll);
  Runtime runtime(program, settings, &cluster);
  cluster.attach(runtime);
  runtime.run();
  return cluster.finish();
}
