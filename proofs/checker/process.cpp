// Ends the process in good order at a limit. GMP cannot be interrupted, and aborts when memory runs out.
#include <gmp.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <new>

#include "check.hpp"

namespace verisect::checker {
namespace {

std::string out_of_time, out_of_memory;
long bytes_left = 0;

[[noreturn]] void stop(const std::string& verdict) {
  const bool written = write(STDOUT_FILENO, verdict.data(), verdict.size()) >= 0;
  _exit(written ? 3 : 2);
}

void* reallocate(void* block, std::size_t old_size, std::size_t size) {
  bytes_left -= static_cast<long>(size) - static_cast<long>(old_size);
  void* moved = bytes_left < 0 ? nullptr : std::realloc(block, size);
  if (moved == nullptr) stop(out_of_memory);
  return moved;
}

void* allocate(std::size_t size) { return reallocate(nullptr, 0, size); }

void release(void* block, std::size_t size) {
  bytes_left += static_cast<long>(size);
  std::free(block);
}

}  // namespace

void limit_process(const ProcessLimits& limits, bool json) {
  const auto verdict_of = [json](const char* reason) {
    const Verdict verdict{std::nullopt, "", {reason}};
    return json ? verdict.json() : verdict.report();
  };
  out_of_time = verdict_of("the time limit was reached");
  out_of_memory = verdict_of("the memory limit was reached");
  bytes_left = limits.memory_mib << 20;
  mp_set_memory_functions(allocate, reallocate, release);
  std::set_new_handler([] { stop(out_of_memory); });
  std::signal(SIGALRM, [](int) { stop(out_of_time); });
  alarm(limits.seconds);
}

}  // namespace verisect::checker
