// Preloaded into the program, to break it at the AT-th call that changes a file. With HOW=kill the process is killed
// there, with HOW=once that write fails, and with HOW=always so do all later ones.
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <string_view>

#include <sys/syscall.h>
#include <unistd.h>

namespace {

bool breaks(bool is_write) {
  static int calls = 0;
  const std::string_view how = std::getenv("HOW");
  if (!is_write && how != "kill") return false;
  const int past = ++calls - std::atoi(std::getenv("AT"));
  if (past == 0 && how == "kill") std::raise(SIGKILL);
  return past == 0 || (past > 0 && how == "always");
}

}  // namespace

extern "C" ssize_t pwrite64(int file, const void* bytes, size_t size, off64_t offset) {
  if (!breaks(true)) return syscall(SYS_pwrite64, file, bytes, size, offset);
  errno = ENOSPC;
  return -1;
}

extern "C" int fdatasync(int file) {
  breaks(false);
  return static_cast<int>(syscall(SYS_fdatasync, file));
}

extern "C" int fsync(int file) { return fdatasync(file); }
