// verisect-check: the checker as a program of its own.
#include <iostream>
#include <new>

#include "check.hpp"

namespace {

using namespace verisect::checker;

constexpr const char* usage =
    "usage: verisect-check [--json] [--numbers exact|double] (PROBLEM | A B) CERTIFICATE\n"
    "Exit status: 0 it holds, 1 rejected, 2 bad input or usage, 3 unchecked steps.\n";

int run(const std::vector<std::string>& arguments) {
  bool json = false;
  std::optional<bool> as_doubles;
  std::vector<Source> files;
  for (std::size_t k = 0; k < arguments.size(); ++k) {
    const std::string& word = arguments[k];
    const std::string next = k + 1 < arguments.size() ? arguments[k + 1] : "";
    if (word == "--json") {
      json = true;
    } else if (word == "--numbers" && (next == "exact" || next == "double")) {
      as_doubles = arguments[++k] == "double";
    } else if (word.starts_with("--")) {
      (word == "--help" ? std::cout : std::cerr) << usage;
      return word == "--help" ? 0 : 2;
    } else {
      files.push_back(load(word));
    }
  }
  if (files.size() != 2 && files.size() != 3) {
    std::cerr << usage;
    return 2;
  }
  limit_process({}, json);
  Source certificate = std::move(files.back());
  files.pop_back();
  const Verdict verdict = check(std::move(files), std::move(certificate), as_doubles);
  if (!(std::cout << (json ? verdict.json() : verdict.report()) << std::flush))
    throw Malformed("standard output cannot be written");
  return verdict.exit_status();
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::bad_alloc&) {
    std::cerr << "verisect-check: out of memory\n";
    return 3;
  } catch (const std::exception& error) {
    std::cerr << "verisect-check: " << error.what() << '\n';
    return 2;
  }
}
