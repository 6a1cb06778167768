#include <array>
#include <atomic>
#include <csignal>

#include <unistd.h>

#include <brokerage/sim/output/detail/drafts.hpp>

namespace brokerage {
namespace {

/// Without a lock, which a signal handler must not take. A thread writes one file at a time.
struct Drafts {
  std::array<std::atomic<const char*>, 1024> paths = {};
  std::atomic<bool> being_removed = false;

  void replace(const char* old, const char* with) {
    for (auto& path : paths) {
      if (const char* expected = old; path.compare_exchange_strong(expected, with)) return;
    }
  }
};

Drafts& open_drafts() {
  static constinit Drafts drafts;
  return drafts;
}

void remove_drafts_and_end(int signal) {
  open_drafts().being_removed = true;
  for (const auto& draft : open_drafts().paths) {
    if (const char* path = draft) ::unlink(path);
  }
  static_cast<void>(std::signal(signal, SIG_DFL));
  static_cast<void>(std::raise(signal));
}

}  // namespace

void note_draft(const char* path) { open_drafts().replace(nullptr, path); }

void forget_draft(const char* path) {
  open_drafts().replace(path, nullptr);
  while (open_drafts().being_removed) ::pause();  // Another thread may be reading the path, and will end the process.
}

void remove_drafts_on_signals() {
  for (const int signal : {SIGINT, SIGHUP, SIGPIPE, SIGTERM}) {
    if (std::signal(signal, remove_drafts_and_end) == SIG_IGN) static_cast<void>(std::signal(signal, SIG_IGN));
  }
}

}  // namespace brokerage
