#include <cerrno>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <brokerage/sim/output/detail/drafts.hpp>
#include <brokerage/sim/output/files.hpp>
#include <brokerage/theory/messages/error.hpp>
#include <brokerage/theory/messages/text.hpp>

namespace brokerage {
namespace {

/// Opens the draft for this process alone, or returns -1. A draft has a fixed name, so that the next attempt takes over
/// one that a killed process left behind; the lock makes a second live writer wait.
int open_draft(const std::filesystem::path& draft, mode_t mode) {
  for (;;) {
    const int descriptor = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, mode);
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

std::filesystem::path draft_of(const std::filesystem::path& path) {
  return path.parent_path() / ("." + path.filename().string() + ".part");
}

bool names_a_descriptor(const std::filesystem::path& path) {
  std::error_code absent;
  const std::string name = path.filename();
  return !name.empty() && name.size() < 9 && name.find_first_not_of("0123456789") == std::string::npos &&
         std::filesystem::equivalent(path.parent_path(), "/dev/fd", absent);
}

/// Where the links lead, even if nothing is there yet. A descriptor's own link is not followed.
std::filesystem::path end_of_links(std::filesystem::path path) {
  std::error_code error;
  for (int hops = 0; hops < 64 && !names_a_descriptor(path) && std::filesystem::is_symlink(path, error); ++hops)
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
  return path;
}

bool same_file(const struct stat& a, const struct stat& b) { return a.st_dev == b.st_dev && a.st_ino == b.st_ino; }

/// One that this process already has for the file, or -1. Replacing such a file would lose what is written to it.
int descriptor_of(const std::filesystem::path& path) {
  if (names_a_descriptor(path)) return std::stoi(path.filename());
  struct stat named {};
  struct stat held {};
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    if (::stat(path.c_str(), &named) == 0 && ::fstat(descriptor, &held) == 0 && same_file(named, held))
      return descriptor;
  }
  return -1;
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path path) : path_(end_of_links(std::move(path))) {
  std::error_code error;
  if (path_.has_parent_path() && !std::filesystem::is_directory(path_.parent_path(), error)) {
    std::filesystem::create_directories(path_.parent_path(), error);
    if (error) fail(error.value());
    path_ = end_of_links(path_);
  }
  struct stat old {};
  const bool exists = ::stat(path_.c_str(), &old) == 0;
  if (!exists && errno == ELOOP) fail(errno);
  int descriptor = descriptor_of(path_);
  if (descriptor >= 0) {
    descriptor = ::dup(descriptor);
  } else if (exists && !S_ISREG(old.st_mode)) {
    descriptor = ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    draft_ = draft_of(path_);
    descriptor = open_draft(draft_, exists ? 0600 : 0666);
  }
  if (descriptor < 0) fail(errno);
  file_ = ::fdopen(descriptor, "w");
  if (file_ == nullptr) fail(errno);
  if (!draft_.empty()) note_draft(draft_.c_str());
}

AtomicFile::~AtomicFile() {
  if (file_ == nullptr) return;
  if (!draft_.empty()) {
    forget_draft(draft_.c_str());
    ::unlink(draft_.c_str());
  }
  static_cast<void>(std::fclose(file_));
}

void AtomicFile::write(std::string_view content) {
  if (std::fwrite(content.data(), 1, content.size(), file_) != content.size()) fail(errno);
}

// A rename would part a file from its other names, so such a file is copied over instead.
void AtomicFile::put_draft_in_place() {
  const int descriptor = ::fileno(file_);
  struct stat old {};
  const bool exists = ::stat(path_.c_str(), &old) == 0;
  if (exists) {
    [[maybe_unused]] const int only_root_may = ::fchown(descriptor, old.st_uid, old.st_gid);
    ::fchmod(descriptor, old.st_mode & 07777U);  // Some file systems have no modes.
  }
  if (::fsync(descriptor) != 0) fail(errno);
  forget_draft(draft_.c_str());  // From here on, its name may be another process's.
  if (exists && old.st_nlink > 1) {
    std::error_code error;
    std::filesystem::copy_file(draft_, path_, std::filesystem::copy_options::overwrite_existing, error);
    if (error) fail(error.value());
    ::unlink(draft_.c_str());
  } else if (std::rename(draft_.c_str(), path_.c_str()) != 0) {
    fail(errno);
  }
}

void AtomicFile::commit() {
  if (std::fflush(file_) != 0) fail(errno);
  if (!draft_.empty()) put_draft_in_place();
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

void require_unread(const std::vector<std::filesystem::path>& outputs,
                    const std::vector<std::filesystem::path>& inputs) {
  for (const auto& input : inputs) {
    struct stat read {};
    if ((input == "-" ? ::fstat(STDIN_FILENO, &read) : ::stat(input.c_str(), &read)) != 0 || !S_ISREG(read.st_mode))
      continue;
    for (const auto& output : outputs) {
      std::error_code error;
      const auto reachable = std::filesystem::weakly_canonical(output, error);  // Through folders yet to be made.
      for (const auto& path : {output, reachable, draft_of(end_of_links(reachable))}) {
        if (struct stat written{}; ::stat(path.c_str(), &written) != 0 || !same_file(read, written)) continue;
        throw InputError(
            fmt::format("writing {} would overwrite the input {}; name another file, and not the one that is read",
                        quote(output.string()), quote(input.string())));
      }
    }
  }
}

void require_writable_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && ::access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw InputError(fmt::format("cannot write to the folder {}: {}", quote(folder.string()), error.message()));
}

}  // namespace brokerage
