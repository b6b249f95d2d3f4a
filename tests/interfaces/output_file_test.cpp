#include <sys/resource.h>

#include <csignal>

#include "tests/interfaces/scratch.hpp"

namespace verisect::test {
namespace {

namespace fs = std::filesystem;
using formats::OutputFile;
using testing::HasSubstr;
using Output = Scratch;

TEST_F(Output, TouchesNothingUntilItWrites) {
  const OutputFile file(folder / "new.svg");
  EXPECT_TRUE(fs::is_empty(folder));
  file.write("picture");
  EXPECT_EQ(contents(folder / "new.svg"), "picture");
}

TEST_F(Output, RefusesAnUnwritablePathAtOnce) {
  EXPECT_THAT(refusal([&] { return OutputFile(folder / "none/new.svg"); }),
              HasSubstr("new.svg: cannot be written: No such file or directory"));
  EXPECT_THAT(refusal([&] { return OutputFile(folder); }), HasSubstr("Is a directory"));
}

TEST_F(Output, KeepsLinksAndPermissions) {
  const fs::path target = write("old.svg", "old");
  fs::permissions(target, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(target, folder / "link.svg");
  OutputFile(folder / "link.svg").write("new");
  EXPECT_EQ(contents(target), "new");
  EXPECT_EQ(fs::status(target).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST_F(Output, KeepsTheEarlierFileWhenSpaceRunsOut) {
  const OutputFile file(write("old.svg", "old"));
  rlimit usual{};
  ASSERT_EQ(getrlimit(RLIMIT_FSIZE, &usual), 0);
  const rlimit tight{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  const std::string message = refusal([&] { file.write(std::string(1000, 'x')); });
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);

  EXPECT_THAT(message, HasSubstr("old.svg: cannot be written: File too large"));
  EXPECT_EQ(contents(folder / "old.svg"), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder), {}), 1);
}

}  // namespace
}  // namespace verisect::test
