#include <cstdlib>
#include <exception>
#include <numeric>

#include <brokerage/cli/mpi_session.hpp>
#include <brokerage/theory/messages/error.hpp>

#ifdef BROKERAGE_WITH_MPI
#include <mpi.h>
#endif

namespace brokerage::cli {
namespace {

bool started_by_launcher() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

}  // namespace

#ifdef BROKERAGE_WITH_MPI

MpiSession::MpiSession() : joined_(started_by_launcher()) {
  if (!joined_) return;
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &team_.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &team_.size);
  team_.exchange = [ranks = team_.size](const std::string& own) {
    const auto size = static_cast<int>(own.size());
    std::vector<int> sizes(ranks);
    MPI_Allgather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, MPI_COMM_WORLD);
    std::vector<int> starts(ranks + 1);
    std::partial_sum(sizes.begin(), sizes.end(), starts.begin() + 1);
    std::string joined(starts.back(), ' ');
    MPI_Allgatherv(own.data(), size, MPI_CHAR, joined.data(), sizes.data(), starts.data(), MPI_CHAR, MPI_COMM_WORLD);
    std::vector<std::string> texts(ranks);
    for (int rank = 0; rank < ranks; ++rank) texts[rank] = joined.substr(starts[rank], sizes[rank]);
    return texts;
  };
}

// A rank that fails on its own must not wait for the others here. It exits, and the launcher stops the rest.
MpiSession::~MpiSession() {
  if (joined_ && std::uncaught_exceptions() == 0) MPI_Finalize();
}

#else

MpiSession::MpiSession() : joined_(started_by_launcher()) {
  if (joined_) {
    throw InputError(
        "this build has no MPI, so every rank would repeat the work; install it and rebuild with `make mpi`");
  }
}

MpiSession::~MpiSession() = default;

#endif

}  // namespace brokerage::cli
