#pragma once

#include <brokerage/sim/sweep/team.hpp>
#include <brokerage/theory/numbers/count.hpp>

namespace brokerage::cli {

/// How many copies of this process mpirun or srun says that it has started, or 0 if neither says.
Count launched_tasks();

/// Says so if a launcher has bound this rank to fewer cores than it could use.
std::string binding_warning();

/// Joins the other ranks if there are any; otherwise MPI is never touched. If they cannot be joined, it throws an
/// InputError, since each would do all the work.
class MpiSession {
 public:
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();

  [[nodiscard]] const Team& team() const { return team_; }

 private:
  Team team_;
  bool joined_ = false;
};

}  // namespace brokerage::cli
