// Ping-pong between two ranks in plain MPI. Usage: pingpong pingpong ROUNDS

#include <mpi.h>

#include <cstdint>
#include <cstdio>
#include <cstdlib>

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::int64_t ball = 0;
  auto send = [&] {
    MPI_Send(&ball, 1, MPI_INT64_T, 1 - rank, 0, MPI_COMM_WORLD);
  };
  auto receive = [&] {
    MPI_Recv(&ball, 1, MPI_INT64_T, 1 - rank, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
  };
  for (long rounds = std::strtol(argv[2], nullptr, 10); rounds > 0; --rounds) {
    if (rank == 0) {
      send();
      receive();
    } else {
      receive();
      ++ball;
      send();
    }
  }
  if (rank == 0)
    std::printf("%ld\n", ball);
  MPI_Finalize();
}
