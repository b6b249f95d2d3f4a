// Writes beside the final name and renames, so that a reader never sees half a file.
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "interfaces/formats/formats.hpp"

namespace verisect::formats {
namespace {

namespace fs = std::filesystem;

void check(bool succeeded) {
  if (!succeeded) throw std::system_error(errno, std::generic_category());
}

class Descriptor {
 public:
  explicit Descriptor(int descriptor) : descriptor_(descriptor) { check(descriptor >= 0); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(descriptor_); }

  void write(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t written = ::write(descriptor_, content.data(), content.size());
      check(written >= 0 || errno == EINTR);
      if (written > 0) content.remove_prefix(written);
    }
  }

  void flush() const { check(fsync(descriptor_) == 0); }

 private:
  int descriptor_;
};

/// Removed again unless it has replaced its target.
class Draft {
 public:
  explicit Draft(const fs::path& target) : target_(fs::weakly_canonical(target)), file_(create()) {}
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (!path_.empty()) unlink(path_.c_str());
  }

  void replace_target(std::string_view content) {
    file_.write(content);
    file_.flush();
    if (fs::exists(target_)) fs::permissions(path_, fs::status(target_).permissions());
    fs::rename(path_, target_);
    path_.clear();
  }

 private:
  int create() {
    for (int attempt = 0;; ++attempt) {
      path_ = target_.parent_path() / fmt::format(".verisect-{}-{}.tmp", getpid(), attempt);
      const int descriptor = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor >= 0 || errno != EEXIST) return descriptor;
    }
  }

  fs::path target_;
  fs::path path_;
  Descriptor file_;
};

FileError unwritable(const fs::path& path, const std::error_code& cause) {
  return FileError{printable(path.string()) + ": cannot be written: " + cause.message()};
}

}  // namespace

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  try {
    if (!path_.has_filename() || fs::is_directory(path_)) {
      throw unwritable(path_, std::make_error_code(std::errc::is_a_directory));
    }
    if (fs::exists(path_)) check(access(path_.c_str(), W_OK) == 0);
    if (!fs::is_other(path_)) const Draft trial(path_);
  } catch (const std::system_error& error) {
    throw unwritable(path_, error.code());
  }
}

void OutputFile::write(std::string_view content) const {
  try {
    // Renaming would replace a pipe or a device instead of writing to it.
    if (fs::is_other(path_)) {
      Descriptor(open(path_.c_str(), O_WRONLY | O_CLOEXEC)).write(content);
    } else {
      Draft(path_).replace_target(content);
    }
  } catch (const std::system_error& error) {
    throw unwritable(path_, error.code());
  }
}

}  // namespace verisect::formats
