#include "tests/interfaces/scratch.hpp"

namespace verisect::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using ProblemReader = Scratch;

constexpr std::string_view clean = R"({"problem": "solve",
"variables": ["x", "y"],
"equations": ["x - 0.1", "y"],
"box": [[0.1, 1e999], [null, "1/3"]]}
)";

std::string changed(std::string_view from, std::string_view to) {
  std::string text(clean);
  return text.replace(text.find(from), from.size(), to);
}

std::string as_utf16(std::string_view ascii, bool big_endian) {
  std::string bytes;
  for (const char letter : ascii) bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
  return bytes;
}

void expect_clean(const formats::ProblemFile& file) {
  const auto& problem = std::get<solve::Problem>(file.problem);
  EXPECT_THAT(file.variables, testing::ElementsAre("x", "y"));
  EXPECT_EQ(problem.equations.at(0).constant_term(), fraction(-1, 10));
  EXPECT_EQ(problem.box.at(0).lo, fraction(1, 10));
  EXPECT_EQ(problem.box.at(0).hi, formats::read_number("1e999"));
  EXPECT_EQ(problem.box.at(1).lo, std::nullopt);
  EXPECT_EQ(problem.box.at(1).hi, fraction(1, 3));
}

TEST_F(ProblemReader, KeepsEveryDigit) { expect_clean(read(clean)); }

TEST_F(ProblemReader, TakesFilesAsEditorsSaveThem) {
  expect_clean(read("\xef\xbb\xbf" + std::string(clean)));
  expect_clean(read("\xff\xfe" + as_utf16(clean, false)));
  expect_clean(read("\xfe\xff" + as_utf16(clean, true)));
  expect_clean(read(as_utf16(clean, false)));
  expect_clean(read(changed("\n", "\r\n\r\n")));
  expect_clean(read(changed("\n", " // a \"remark\n/* and [another */")));
}

TEST_F(ProblemReader, LeavesAllSidesOpenWithoutABox) {
  const auto file = read(R"({"problem": "solve", "variables": ["x"], "equations": ["x"]})");
  const std::vector<solve::Side>& box = std::get<solve::Problem>(file.problem).box;
  ASSERT_EQ(box.size(), 1);
  EXPECT_FALSE(box[0].lo || box[0].hi);
}

TEST_F(ProblemReader, LetsTheCallerOverrideTheNumbersOfTheFile) {
  const auto path =
      write("p.json", changed("1e999], [null, \"1/3\"]]", R"(1], [0, 1]], "numbers": "double")"));
  const auto lower_end = [&](std::optional<formats::Numbers> numbers) {
    return std::get<solve::Problem>(formats::read_problem(path, numbers).problem).box[0].lo;
  };
  EXPECT_EQ(lower_end(std::nullopt), Rational(0.1));
  EXPECT_EQ(lower_end(formats::Numbers::exact), fraction(1, 10));
}

TEST_F(ProblemReader, NamesThePlaceOfMalformedJson) {
  EXPECT_THAT(refusal_of(changed("\"y\"],", "\"y\"]")),
              HasSubstr(R"(p.json:3:1: malformed JSON at ""equations")"));
  EXPECT_THAT(refusal_of(changed("1e999]", "1e999,]")), HasSubstr("p.json:4:21: malformed JSON"));
  EXPECT_THAT(refusal_of(changed("1e999", "NaN")), HasSubstr("p.json:4:15: malformed JSON"));
  EXPECT_THAT(refusal_of(clean.substr(0, clean.size() - 2)), HasSubstr("unexpected end of input"));
  EXPECT_THAT(refusal_of(changed("\n", "/*")), HasSubstr("p.json:1:21: this comment is never closed"));
  EXPECT_THAT(refusal_of(std::string(clean) + '\0'), HasSubstr("p.json:5:1: a zero byte"));
  EXPECT_THAT(refusal_of(" \n"), EndsWith("p.json: it is empty"));
  EXPECT_THAT(refusal_of(std::string(100000, '[')),
              HasSubstr("1:201: the nesting is beyond the limit of 200"));
}

TEST_F(ProblemReader, SuggestsTheRightKey) {
  EXPECT_THAT(refusal_of(changed("box", "bxo")), EndsWith(R"(:4:1: unknown key "bxo"; did you mean "box"?)"));
  EXPECT_THAT(refusal_of(changed("problem", "Problem")), EndsWith(R"(did you mean "problem"?)"));
  EXPECT_THAT(refusal_of(changed("solve", "slove")), EndsWith(R"(did you mean "solve"?)"));
  EXPECT_THAT(refusal_of(changed("box", "equations")), HasSubstr(R"(:4:1: repeated key "equations")"));
}

TEST_F(ProblemReader, NamesThePathOfABadValue) {
  EXPECT_THAT(refusal_of(changed("x - 0.1", "x − z")),
              HasSubstr(R"(p.json:3:15: equations[0], character 5: unknown variable "z")"));
  EXPECT_THAT(refusal_of(changed("1e999", "0")), EndsWith(":4:9: box[0]: the lower end is above the upper"));
  EXPECT_THAT(refusal_of(changed("1e999", "true")), HasSubstr("box[0][1]: expected a number"));
  EXPECT_THAT(refusal_of(changed("1e999", "1e999999999")), HasSubstr("box[0][1]: the exponent is beyond"));
  EXPECT_THAT(refusal_of(changed("[0.1, 1e999], ", "")), HasSubstr("box: expected a list of 2 ranges"));
  EXPECT_THAT(refusal_of(changed("\"y\"", "\"x\"")), HasSubstr(R"(variables[1]: "x" is repeated)"));
  EXPECT_THAT(refusal_of(changed("\"y\"", "\"2y\"")), HasSubstr(R"(variables[1]: "2y" is not a name)"));
  EXPECT_THAT(refusal_of(unit_square), HasSubstr("this is a surface"));
}

TEST_F(ProblemReader, KeepsControlCharactersOffTheTerminal) {
  EXPECT_THAT(refusal_of(changed("box", R"(\u001b[2J)")), HasSubstr(R"(unknown key "\x1b[2J")"));
  EXPECT_EQ(formats::printable("é\xff\n\xe2\x88"), R"(é\xff\x0a\xe2\x88)");
}

TEST_F(ProblemReader, SaysWhyAFileCannotBeRead) {
  EXPECT_THAT(refusal([&] { return formats::read_problem(folder / "none.json"); }),
              EndsWith("none.json: cannot be read: No such file or directory"));
  EXPECT_THAT(refusal([&] { return formats::read_problem(folder); }), EndsWith("Is a directory"));
}

}  // namespace
}  // namespace verisect::test
