// Replays a certificate against its problem (proofs/certificate.md).
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "conditions.hpp"

namespace verisect::checker {

/// A file cannot be read or understood, or is beyond a limit. The text names the place and the cause.
class Malformed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Source {
  /// Names it in messages; the files that it includes are relative to it.
  std::string path;
  std::string text;
};

/// The path "-" is standard input. Throws Malformed.
[[nodiscard]] Source load(const std::string& path);

struct Verdict {
  /// If the certificate is rejected: what failed first, and where.
  std::optional<Condition> failed;
  std::string step;
  /// The steps for which there is no rule, each with its place and reason.
  std::vector<std::string> unchecked;

  /// 0 if the certificate holds, 1 if it is rejected, and 3 if steps are unchecked.
  [[nodiscard]] int exit_status() const { return failed ? 1 : unchecked.empty() ? 0 : 3; }
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string report() const;
};

struct ProcessLimits {
  /// 0 means none.
  unsigned seconds = 0;
  /// For all numbers together.
  long memory_mib = 2048;
};

/// From now on, reaching a limit prints a verdict with one unchecked step and exits with 3. For a program
/// that does nothing but check, on one thread.
void limit_process(const ProcessLimits& limits, bool json);

/// `problem` is one problem file, or the two surface files of an intersection. `as_doubles` overrides its key
/// "numbers". Throws Malformed.
[[nodiscard]] Verdict check(std::vector<Source> problem, Source certificate,
                            std::optional<bool> as_doubles = std::nullopt);

}  // namespace verisect::checker
