// verisect-certificate-benchmark: what it costs to record, write and check the certificates of problem files.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "benchmarks/harness/job.hpp"
#include "interfaces/formats/formats.hpp"
#include "proofs/checker/check.hpp"

namespace verisect::benchmarks {
namespace {

constexpr int repetitions = 21;

template <class Options, class Problem, class Job>
void print_row(const std::string& path, const Problem& problem, Job job) {
  const checker::Source source = checker::load(path);
  Options plain;
  plain.limits.threads = 1;
  Options recording = plain;
  recording.certify = true;
  std::array<std::vector<double>, 4> times;
  const auto timed = [&](std::size_t stage, auto action) {
    const Stopwatch stopwatch;
    auto result = action();
    times.at(stage).push_back(1e3 * stopwatch.seconds());
    return result;
  };
  std::string text;
  for (int round = 0; round < repetitions; ++round) {
    timed(0, [&] { return job(problem, plain); });
    const auto result = timed(1, [&] { return job(problem, recording); });
    text = timed(2, [&] { return formats::certificate_json(result); });
    const checker::Verdict verdict =
        timed(3, [&] { return checker::check({source}, {"certificate", text}); });
    if (verdict.exit_status() != 0) throw std::runtime_error(path + ": " + verdict.report());
  }
  for (std::vector<double>& stage : times) std::ranges::sort(stage);
  const auto median = [&](std::size_t stage) { return times.at(stage)[repetitions / 2]; };
  fmt::print("{:<26}{:>10.2f}{:>+10.0f}%{:>+8.0f}%{:>10.1f}{:>10.1f}{:>9.1f}\n",
             formats::printable(std::filesystem::path(path).stem().string()), median(0),
             100 * (median(1) / median(0) - 1), 100 * median(2) / median(0),
             static_cast<double>(text.size()) / 1000, median(3), median(3) / median(0));
}

void print_row(const std::string& path) {
  const formats::ProblemFile file = formats::read_problem(path);
  if (const auto* system = std::get_if<solve::Problem>(&file.problem))
    return print_row<solve::Options>(path, *system, solve::solve);
  const auto* pair = std::get_if<intersect::Problem>(&file.problem);
  if (pair == nullptr) throw std::runtime_error(path + ": expected a problem for solve or intersect");
  print_row<intersect::Options>(path, *pair, intersect::intersect);
}

}  // namespace
}  // namespace verisect::benchmarks

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw std::runtime_error("expected problem files");
    fmt::print("{:<26}{:>10}{:>11}{:>9}{:>10}{:>10}{:>9}\n", "problem", "solve ms", "recording", "writing",
               "kB", "check ms", "/ solve");
    for (int k = 1; k < argc; ++k) verisect::benchmarks::print_row(argv[k]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "verisect-certificate-benchmark: %s\n", error.what());
    return 2;
  }
}
