#include "benchmarks/solve/phcpack.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <complex>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <system_error>

namespace verisect::benchmarks {
namespace {

namespace fs = std::filesystem;
using Solution = std::vector<std::complex<double>>;

constexpr rlim_t limit_seconds = 10;
constexpr int not_started = 127;

class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = fs::temp_directory_path() / "verisect-phc-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) throw std::system_error(errno, std::generic_category(), "mkdtemp");
    path_ = name;
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

std::string input_text(const solve::Problem& problem) {
  if (problem.equations.size() != problem.box.size()) throw std::invalid_argument("the system is not square");
  std::string text = fmt::format("{}\n", problem.equations.size());
  for (const Polynomial& equation : problem.equations) {
    for (const auto& [monomial, coefficient] : equation.terms()) {
      text += fmt::format("\n {:+.17E}", nearest_double(coefficient));
      for (std::size_t j = 0; j < monomial.size(); ++j) {
        if (monomial[j] > 0) text += fmt::format("*x{}^{}", j, monomial[j]);
      }
    }
    text += ";\n";
  }
  return text;
}

/// The processor time, or nothing if the limit stopped it.
std::optional<double> run_program(const fs::path& input, const fs::path& output) {
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const rlimit limit{limit_seconds, limit_seconds};
    setrlimit(RLIMIT_CPU, &limit);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    // -0 fixes the seed of its random numbers.
    execlp("phc", "phc", "-b", "-0", input.c_str(), output.c_str(), nullptr);
    _exit(not_started);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  const double seconds = static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return seconds;
  if (seconds > limit_seconds - 1) return std::nullopt;
  throw std::runtime_error(WIFEXITED(status) && WEXITSTATUS(status) == not_started ? "phc is not installed"
                                                                                   : "phc failed");
}

/// The last list of solutions in a file, where a coordinate reads "x3 : REAL IMAGINARY".
std::vector<Solution> read_solutions(const fs::path& path, std::size_t n) {
  std::vector<Solution> solutions;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("THE SOLUTIONS")) solutions.clear();
    if (line.starts_with("the solution for t")) solutions.emplace_back(n);
    std::istringstream words(line);
    char letter = 0, colon = 0;
    std::size_t j = 0;
    double real = 0, imaginary = 0;
    if (words >> letter >> j >> colon >> real >> imaginary && letter == 'x' && j < n && !solutions.empty()) {
      solutions.back()[j] = {real, imaginary};
    }
  }
  return solutions;
}

std::size_t count_real(const std::vector<Solution>& solutions, const std::vector<solve::Side>& box,
                       double tolerance) {
  const auto is_inside = [&](const std::complex<double>& x, const solve::Side& side) {
    return std::abs(x.imag()) <= tolerance &&
           (!side.lo || x.real() >= nearest_double(*side.lo) - tolerance) &&
           (!side.hi || x.real() <= nearest_double(*side.hi) + tolerance);
  };
  const auto is_close = [&](const std::complex<double>& a, const std::complex<double>& b) {
    return std::abs(a - b) <= tolerance;
  };
  std::vector<Solution> distinct;
  for (const Solution& solution : solutions) {
    const auto is_same = [&](const Solution& other) { return std::ranges::equal(solution, other, is_close); };
    if (std::ranges::equal(solution, box, is_inside) && std::ranges::none_of(distinct, is_same))
      distinct.push_back(solution);
  }
  return distinct.size();
}

}  // namespace

Solver phcpack_solver(const solve::Problem& problem) {
  return [text = input_text(problem), box = problem.box, was_stopped = false]() mutable -> Run {
    const ScratchFolder folder;
    const fs::path input = folder.path() / "system", output = folder.path() / "output";
    std::ofstream(input) << text;
    const std::optional<double> seconds = was_stopped ? std::nullopt : run_program(input, output);
    was_stopped = !seconds;
    if (was_stopped)
      return {limit_seconds, {}, fmt::format("stopped after {} s, and counted at that", limit_seconds)};
    // It appends the solutions that it trusts to its input.
    const std::vector<Solution> solutions = read_solutions(input, box.size());
    Run run{*seconds, {}, {}};
    for (const double tolerance : {1e-8, 1e-12, 1e-4})
      run.readings.push_back(std::to_string(count_real(solutions, box, tolerance)));
    return run;
  };
}

}  // namespace verisect::benchmarks
