#include "benchmarks/harness/worker.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <nlohmann/json.hpp>
#include <system_error>

namespace verisect::benchmarks {
namespace {

using nlohmann::json;

constexpr rlim_t memory_cap_bytes = rlim_t{4} << 30U;
constexpr std::size_t longest_text = 1000;
constexpr std::size_t longest_reply = 16 * longest_text;

void lower_limit(int resource, rlim_t value) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, value);
  setrlimit(resource, &limit);
}

void confine_child() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  lower_limit(RLIMIT_DATA, memory_cap_bytes);
  lower_limit(RLIMIT_CORE, 0);
  // The peers print diagnostics, which would break up the table.
  const int sink = open("/dev/null", O_WRONLY);
  dup2(sink, STDOUT_FILENO);
  dup2(sink, STDERR_FILENO);
}

double own_peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

json reply_to_request(const std::function<Solver()>& load, Solver& solver) {
  try {
    if (!solver) solver = load();
    const Run run = solver();
    return {{"cpu_seconds", run.cpu_seconds},
            {"readings", run.readings},
            {"remark", run.remark.substr(0, longest_text)},
            {"peak_bytes", own_peak_bytes()}};
  } catch (const std::exception& error) {
    return {{"error", std::string(error.what()).substr(0, longest_text)}};
  }
}

/// Neither returns nor unwinds: the frames below belong to the parent.
[[noreturn]] void serve(int channel, const std::function<Solver()>& load) {
  try {
    confine_child();
    Solver solver;
    char request = 0;
    while (recv(channel, &request, 1, 0) == 1) {
      const std::string reply =
          reply_to_request(load, solver).dump(-1, ' ', false, json::error_handler_t::replace);
      if (send(channel, reply.data(), reply.size(), MSG_NOSIGNAL) < 0) break;
    }
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

std::string describe_death(int status) {
  if (WIFSIGNALED(status))
    return fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  return fmt::format("exit status {}", WEXITSTATUS(status));
}

}  // namespace

Worker::Worker(const std::function<Solver()>& load) {
  std::array<int, 2> ends{};
  // Packets keep their boundaries, so a reply arrives whole or not at all.
  if (socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "socketpair");
  }
  child_ = fork();
  if (child_ < 0) {
    const int cause = errno;
    for (const int end : ends) close(end);
    throw std::system_error(cause, std::generic_category(), "fork");
  }
  if (child_ == 0) {
    close(ends[0]);
    serve(ends[1], load);
  }
  close(ends[1]);
  channel_ = ends[0];
}

Worker::~Worker() {
  stop();
  close(channel_);
}

int Worker::stop() {
  int status = 0;
  if (child_ <= 0) return status;
  kill(child_, SIGKILL);
  waitpid(child_, &status, 0);
  child_ = 0;
  return status;
}

Run Worker::run(double limit_seconds) {
  const char request = 1;
  // A dead child shows below, as the end of the stream.
  send(channel_, &request, 1, MSG_NOSIGNAL);

  pollfd waiting{.fd = channel_, .events = POLLIN, .revents = 0};
  const int ready = poll(&waiting, 1, static_cast<int>(std::ceil(1000 * limit_seconds)));
  if (ready < 0) throw std::system_error(errno, std::generic_category(), "poll");
  if (ready == 0) {
    stop();
    throw WorkerFailure("timeout", fmt::format("no answer within {} s", limit_seconds));
  }

  std::string packet(longest_reply, '\0');
  const ssize_t length = recv(channel_, packet.data(), packet.size(), 0);
  if (length <= 0) throw WorkerFailure("crash", "ended with " + describe_death(stop()));
  const json reply = json::parse(packet.begin(), packet.begin() + length);
  if (reply.contains("error")) throw WorkerFailure("error", reply.at("error").get<std::string>());

  peak_bytes_ = reply.at("peak_bytes").get<double>();
  return {.cpu_seconds = reply.at("cpu_seconds").get<double>(),
          .readings = reply.at("readings").get<std::vector<std::string>>(),
          .remark = reply.at("remark").get<std::string>()};
}

}  // namespace verisect::benchmarks
