// A temporary folder for the files that a test reads and writes.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <string_view>

#include "interfaces/formats/formats.hpp"

namespace verisect::test {

inline constexpr std::string_view unit_square =
    R"({"type": "bezier", "points": [[[0,0,0], [0,1,0]], [[1,0,0], [1,1,0]]]})";

inline std::string contents(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

inline std::string pair_text(std::string_view a, std::string_view b = unit_square) {
  return R"({"problem": "intersect", "a": )" + std::string(a) + ",\n\"b\": " + std::string(b) + "}";
}

/// The message with which `action` refuses its input.
template <class Action>
std::string refusal(Action action) {
  try {
    (void)action();
  } catch (const formats::FileError& error) {
    return error.what();
  }
  return "nothing was refused";
}

class Scratch : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = testing::TempDir() + "verisect-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = name;
  }

  void TearDown() override { std::filesystem::remove_all(folder); }

  std::filesystem::path write(const std::string& name, std::string_view text) {
    std::filesystem::path path = folder / name;
    std::filesystem::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << text;
    return path;
  }

  formats::ProblemFile read(std::string_view text) { return formats::read_problem(write("p.json", text)); }

  std::string refusal_of(std::string_view text) {
    return refusal([&] { return read(text); });
  }

  std::filesystem::path folder;
};

}  // namespace verisect::test
