#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <brokerage/sim/output/files.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Opens the draft for this process alone, or returns -1. A draft has a fixed name, so that the next attempt takes over
/// one that a killed process left behind; the lock makes a second live writer wait.
int open_draft(const std::filesystem::path& draft) {
  for (;;) {
    const int descriptor = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0) return -1;
    ::flock(descriptor, LOCK_EX);  // Some network file systems have no locks; writing still works there.
    struct stat held {};
    struct stat named {};
    if (::fstat(descriptor, &held) == 0 && ::stat(draft.c_str(), &named) == 0 && held.st_ino == named.st_ino) {
      if (::ftruncate(descriptor, 0) == 0) return descriptor;
      const int error = errno;
      ::close(descriptor);
      errno = error;
      return -1;
    }
    ::close(descriptor);  // The other writer has committed it.
  }
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  if (const auto status = std::filesystem::status(path_, error); exists(status) && !is_regular_file(status)) {
    file_ = std::fopen(path_.c_str(), "we");
    if (file_ == nullptr) fail(errno);
    return;
  }
  if (std::filesystem::is_symlink(path_, error)) {
    if (auto target = std::filesystem::canonical(path_, error); !error) path_ = std::move(target);
  }
  draft_ = path_.parent_path() / ("." + path_.filename().string() + ".part");
  error.clear();
  if (path_.has_parent_path()) std::filesystem::create_directories(path_.parent_path(), error);
  if (error) fail(error.value());
  const int descriptor = open_draft(draft_);
  if (descriptor < 0) fail(errno);
  file_ = ::fdopen(descriptor, "w");
  if (file_ == nullptr) fail(errno);
}

AtomicFile::~AtomicFile() {
  if (file_ == nullptr) return;
  if (!draft_.empty()) ::unlink(draft_.c_str());
  static_cast<void>(std::fclose(file_));
}

void AtomicFile::write(std::string_view content) {
  if (std::fwrite(content.data(), 1, content.size(), file_) != content.size()) fail(errno);
}

void AtomicFile::commit() {
  if (std::fflush(file_) != 0) fail(errno);
  if (!draft_.empty() && (::fsync(::fileno(file_)) != 0 || std::rename(draft_.c_str(), path_.c_str()) != 0))
    fail(errno);
  if (std::fclose(std::exchange(file_, nullptr)) != 0) fail(errno);
}

void AtomicFile::fail(int error) const {
  throw InputError(fmt::format("cannot write {}: {}", quote(path_.string()), std::generic_category().message(error)));
}

void write_atomically(const std::filesystem::path& path, std::string_view content) {
  AtomicFile file(path);
  file.write(content);
  file.commit();
}

void require_writable_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && ::access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw InputError(fmt::format("cannot write to the folder {}: {}", quote(folder.string()), error.message()));
}

}  // namespace brokerage
