// verisect check
#include "proofs/checker/check.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "interfaces/cli/job.hpp"

namespace verisect::cli {
namespace {

ExitStatus run_check(const JobSettings& settings, const std::vector<std::string>& files) {
  if (files.size() < 2) throw UsageError("check needs a problem and its certificate");
  std::optional<bool> as_doubles;
  if (settings.numbers) as_doubles = settings.numbers == formats::Numbers::nearest_double;
  checker::ProcessLimits limits;
  limits.seconds = static_cast<unsigned>(std::min(std::ceil(settings.limits.seconds.value_or(0)), 1e9));
  if (settings.limits.memory_mib) limits.memory_mib = static_cast<long>(*settings.limits.memory_mib);
  checker::limit_process(limits, settings.json);
  try {
    std::vector<checker::Source> problem;
    for (std::size_t k = 0; k + 1 < files.size(); ++k) problem.push_back(checker::load(files[k]));
    const checker::Verdict verdict =
        checker::check(std::move(problem), checker::load(files.back()), as_doubles);
    print(settings.json ? verdict.json() : verdict.report());
    return static_cast<ExitStatus>(verdict.exit_status());
  } catch (const checker::Malformed& error) {
    throw formats::FileError(error.what());
  }
}

}  // namespace

Command check_command() {
  const auto settings = std::make_shared<JobSettings>();
  std::vector<Flag> flags = job_flags(*settings);
  std::erase_if(flags, [](const Flag& flag) {
    return flag.name != "--json" && flag.name != "--numbers" && !flag.name.ends_with("-limit");
  });
  return {.name = "check",
          .help = "Replay a certificate with the independent checker",
          .files_help = "A problem, or two surfaces, and then the certificate; - is standard input",
          .most_files = 3,
          .flags = std::move(flags),
          .run = [settings](const std::vector<std::string>& files) { return run_check(*settings, files); }};
}

}  // namespace verisect::cli
