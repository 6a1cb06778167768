#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace brokerage {

struct OutputFile {
  std::string path;  ///< Relative to the output folder.
  std::string content;
};

/// A file that appears under its name only when it is whole. Any failure is an InputError that names file and cause.
class AtomicFile {
 public:
  /// Creates the file's folder if need be, and follows links. A file that is replaced keeps its mode, and its other
  /// names. A pipe, a device or an open descriptor such as /dev/stdout is written to directly.
  explicit AtomicFile(std::filesystem::path path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view content);
  void commit();

 private:
  void put_draft_in_place();
  [[noreturn]] void fail(int error) const;

  std::filesystem::path path_;
  std::filesystem::path draft_;  ///< Empty when writing directly.
  std::FILE* file_ = nullptr;
};

void write_atomically(const std::filesystem::path& path, std::string_view content);

/// Throws an InputError if writing one of the outputs would change one of the inputs, by any path or link. The input
/// "-" is standard input.
void require_unread(const std::vector<std::filesystem::path>& outputs,
                    const std::vector<std::filesystem::path>& inputs);

/// Creates the folder and checks its permissions, so that a long computation does not end in a refusal.
void require_writable_folder(const std::filesystem::path& folder);

}  // namespace brokerage
