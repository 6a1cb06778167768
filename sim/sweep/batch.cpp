#include <algorithm>
#include <atomic>
#include <map>
#include <sstream>

#include <tbb/parallel_for.h>

#include <brokerage/sim/engine/threads.hpp>
#include <brokerage/sim/sweep/batch.hpp>
#include <brokerage/theory/messages/stop.hpp>

namespace brokerage {
namespace {

struct Job {
  std::string key;
  const Experiment* experiment;
  double work;
  std::optional<Estimate> estimate = {};
};

/// Runs `step`, which finishes some jobs and lists them, on every member, and then tells all members the estimates.
void share_estimates(std::vector<Job>& jobs, const Team& team, const std::function<std::vector<Job*>()>& step) {
  const auto report = [&] {
    std::string lines;
    for (const Job* job : step()) lines += std::to_string(job - jobs.data()) + " " + serialise(*job->estimate) + "\n";
    return lines;
  };
  for (const auto& lines : team.together(report)) {
    std::istringstream stream(lines);
    std::size_t index = 0;
    for (std::string estimate; stream >> index >> estimate;) jobs.at(index).estimate = deserialise(estimate);
  }
}

/// This member's unfinished jobs, in their order. The longest job goes first, each to the member with the least work.
std::vector<Job*> own_share(std::vector<Job>& jobs, const Team& team) {
  std::vector<Job*> open;
  for (Job& job : jobs) {
    if (!job.estimate) open.push_back(&job);
  }
  std::stable_sort(open.begin(), open.end(), [](const Job* a, const Job* b) { return a->work > b->work; });
  std::vector<double> loads(team.size);
  std::vector<Job*> own;
  for (Job* job : open) {
    const auto lightest = std::min_element(loads.begin(), loads.end());
    *lightest += job->work;
    if (lightest - loads.begin() == team.rank) own.push_back(job);
  }
  std::sort(own.begin(), own.end());
  return own;
}

/// Several jobs run at once, so that those with fewer runs than threads still fill the machine.
void run_jobs(const std::vector<Job*>& jobs, const BatchOptions& options) {
  double all_work = 0;
  for (const Job* job : jobs) all_work += job->work;
  all_work = options.work_of_all_lists.value_or(all_work);
  const auto run = [&, stop = StopScope::current()](Job& job) {
    const StopScope scope(stop);
    Execution part = options.execution;
    if (part.progress) part.progress = [&](double share) { options.execution.progress(share * job.work / all_work); };
    job.estimate = simulate(*job.experiment, part);
    if (options.store) options.store->save(job.key, *job.estimate);
  };
  std::atomic<std::size_t> next = 0;
  on_threads(options.execution.threads, [&] {
    tbb::parallel_for(0, threads_granted(options.execution.threads), [&](int /*worker*/) {
      for (std::size_t i = next++; i < jobs.size() && !tbb::is_current_task_group_canceling(); i = next++)
        run(*jobs[i]);
    });
  });
}

}  // namespace

std::vector<Estimate> simulate_all(const std::vector<Experiment>& experiments, const BatchOptions& options) {
  std::vector<Job> jobs;
  std::map<std::string, std::size_t> job_by_key;
  std::vector<std::size_t> job_of;
  for (const auto& experiment : experiments) {
    const auto [entry, is_new] = job_by_key.try_emplace(cell_key(experiment), jobs.size());
    if (is_new) jobs.push_back({entry->first, &experiment, estimated_work(experiment)});
    job_of.push_back(entry->second);
  }

  share_estimates(jobs, options.team, [&] {
    std::vector<Job*> saved;
    for (std::size_t i = options.team.rank; options.store && i < jobs.size(); i += options.team.size) {
      jobs[i].estimate = options.store->load(jobs[i].key);
      if (jobs[i].estimate) saved.push_back(&jobs[i]);
    }
    return saved;
  });
  for (const Job& job : jobs) {
    if (job.estimate && options.skipped && options.work_of_all_lists)
      options.skipped(job.work / *options.work_of_all_lists);
  }
  share_estimates(jobs, options.team, [&] {
    auto own = own_share(jobs, options.team);
    run_jobs(own, options);
    return own;
  });

  std::vector<Estimate> estimates;
  estimates.reserve(job_of.size());
  for (const std::size_t index : job_of) estimates.push_back(jobs[index].estimate.value());
  return estimates;
}

}  // namespace brokerage
