#include <cstdlib>
#include <exception>
#include <numeric>
#include <thread>

#include <fmt/format.h>

#include <brokerage/cli/mpi_session.hpp>
#include <brokerage/sim/engine.hpp>
#include <brokerage/theory/messages/error.hpp>

#ifdef BROKERAGE_WITH_MPI
#include <mpi.h>
#endif

namespace brokerage::cli {
namespace {

Count count_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::strtoll(text, nullptr, 10) : 0;
}

bool offers_mpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

bool has_other_tasks() { return launched_tasks() > 1 || (launched_tasks() == 0 && offers_mpi()); }

[[noreturn]] void refuse_to_repeat(const char* cause, const char* remedy) {
  throw InputError(fmt::format(
      "this is one of several tasks, but {}, so each would do the whole sweep; {}, or start one task", cause, remedy));
}

}  // namespace

// A batch script sees its job's SLURM_NTASKS too, but is one process: it has no step, and the rank 0.
Count launched_tasks() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (count_in(variable) > 0) return count_in(variable);
  }
  return std::getenv("SLURM_STEP_ID") != nullptr || count_in("SLURM_PROCID") > 0 ? count_in("SLURM_NTASKS") : 0;
}

std::string binding_warning() {
  const Count cores = std::thread::hardware_concurrency();
  const Count usable = available_threads();
  const bool wastes_cores = usable == 1 || usable * count_in("OMPI_COMM_WORLD_LOCAL_SIZE") < cores;
  if (count_in("OMPI_COMM_WORLD_SIZE") == 0 || usable >= cores || !wastes_cores) return "";
  return fmt::format("this rank is bound to {} of the machine's {} cores; to use them all, give mpirun --bind-to none",
                     usable, cores);
}

#ifdef BROKERAGE_WITH_MPI

MpiSession::MpiSession() : joined_(has_other_tasks()) {
  constexpr const char* remedy = "use mpirun or srun --mpi=pmix";
  if (!joined_) return;
  if (!offers_mpi()) refuse_to_repeat("the launcher offers no MPI", remedy);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &team_.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &team_.size);
  if (team_.size < launched_tasks()) {
    MPI_Finalize();
    refuse_to_repeat("MPI did not find the others", remedy);
  }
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

MpiSession::MpiSession() : joined_(has_other_tasks()) {
  if (joined_) refuse_to_repeat("this build has no MPI", "rebuild with `make mpi`");
}

MpiSession::~MpiSession() = default;

#endif

}  // namespace brokerage::cli
