// Runs the built program as a user would.
#pragma once

#include <sys/wait.h>

#include <nlohmann/json.hpp>

#include "tests/interfaces/scratch.hpp"

namespace verisect::test {

using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  [[nodiscard]] Json without_stats() const {
    Json json = Json::parse(out);
    json.erase("stats");
    return json;
  }
};

class Program : public Scratch {
 protected:
  void SetUp() override {
    Scratch::SetUp();
    std::filesystem::copy(VERISECT_EXAMPLES, folder);
  }

  /// `arguments` are shell words, in a folder with a copy of the examples.
  Outcome run(const std::string& arguments) {
    const std::string command =
        "cd '" + folder.string() + "' && '" VERISECT_PROGRAM "' >stdout 2>stderr " + arguments;
    const int status = std::system(command.c_str());
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, contents(folder / "stdout"),
            contents(folder / "stderr")};
  }

  void write_equation(const std::string& equation) {
    write("p.json",
          R"({"problem": "solve", "variables": ["x"], "box": [[0, 2]], "equations": [")" + equation + "\"]}");
  }

  void expect_refusal(const std::string& arguments, const std::string& message) {
    const Outcome outcome = run(arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message)) << arguments;
  }
};

}  // namespace verisect::test
