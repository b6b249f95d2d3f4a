#include "tests/interfaces/scratch.hpp"

namespace verisect::test {
namespace {

using surface::Point3;
using testing::EndsWith;
using testing::HasSubstr;

constexpr std::string_view bpt = "1\n1 2\n0 0 0\n0 1 0\n0 2 0.1\n1 0 0\n1 1 0\n1 2 5\n";

std::string nurbs(std::string_view knots) {
  return R"({"type": "nurbs", "degrees": [1, 1], "knots": [[0,0,1,1], )" + std::string(knots) +
         R"(], "points": [[[0,0,0], [0,1,0]], [[1,0,0], [1,1,1]]], "weights": [[1,1], [1,"3/2"]]})";
}

std::string list(const std::string& patches) {
  return R"({"type": "patches", "patches": [)" + patches + "]}";
}
std::string file(const std::string& path) { return R"({"type": "file", "path": ")" + path + "\"}"; }

class SurfaceReader : public Scratch {
 protected:
  surface::Surface surface_of(std::string_view text, const std::string& name = "s.json") {
    return formats::read_surface(write(name, text));
  }

  std::string surface_refusal(std::string_view text, const std::string& name = "s.json") {
    return refusal([&] { return surface_of(text, name); });
  }
};

TEST_F(SurfaceReader, ReadsASpline) {
  const surface::Surface surface = surface_of(nurbs("[2,2,4,4]"));
  EXPECT_FALSE(surface.is_list);
  EXPECT_EQ(surface::evaluate(surface.patches.at(0), 1, 3), (Point3{1, fraction(3, 5), fraction(3, 5)}));
}

TEST_F(SurfaceReader, ReadsAParametricPatch) {
  const surface::Surface surface = surface_of(
      R"json({"type": "parametric", "parameters": ["s", "θ"], "xyz": ["s", 2, "s*θ/(1+s^2)"],
              "domain": [[-1, 3], [0, 1]]})json");
  EXPECT_EQ(surface::evaluate(surface.patches.at(0), 2, 1), (Point3{2, 2, fraction(2, 5)}));
  EXPECT_EQ(surface::domain(surface.patches[0])[0], (RationalInterval{-1, 3}));
}

TEST_F(SurfaceReader, FlattensListsAndFilesInOrder) {
  write("parts/net.BPT", bpt);
  write("parts/more.json", list(file("net.BPT") + R"(, {"type": "implicit", "equation": "x + z^2"})"));
  const surface::Surface surface =
      surface_of(list(R"({"type": "triangle", "degree": 1, "points": [[0,0,0], [1,0,0], [0,1,0]]}, )" +
                      list(file("parts/more.json")) + ", " + std::string(unit_square)));
  ASSERT_EQ(surface.patches.size(), 4);
  EXPECT_TRUE(surface.is_list);
  EXPECT_EQ(std::get<surface::Triangle>(surface.patches[0]).points.at(2), (Point3{0, 1, 0}));
  EXPECT_EQ(surface::evaluate(surface.patches[1], 0, 1), (Point3{0, 2, fraction(1, 10)}));
  EXPECT_EQ(std::get<surface::Implicit>(surface.patches[2]).equation.degree(2), 2);
  EXPECT_EQ(surface::evaluate(surface.patches[3], 1, 0), (Point3{1, 0, 0}));
}

TEST_F(SurfaceReader, NamesThePlaceOfABadShape) {
  EXPECT_THAT(refusal_of(pair_text(unit_square, nurbs("[0,\n2,1,3]"))),
              HasSubstr("p.json:3:3: b.knots[1][2]: the knots decrease"));
  EXPECT_THAT(refusal_of(pair_text(list(R"({"type": "bezier", "points": [[[0,0,0], [0,1,0]], [[1,0,0]]]})"))),
              HasSubstr("a.patches[0].points[1]: the net is ragged"));
  EXPECT_THAT(surface_refusal(R"({"type": "bezier", "points": [[[0,0]]]})"),
              EndsWith("points[0][0]: expected a list of 3 coordinates, not 2"));
  EXPECT_THAT(surface_refusal(R"({"type": "triangle", "degree": 2.7, "points": []})"),
              HasSubstr("degree: a degree must be an integer"));
  EXPECT_THAT(surface_refusal(R"({"type": "bezier", "weigths": []})"),
              EndsWith(R"(did you mean "weights"?)"));
  EXPECT_THAT(surface_refusal(R"({"type": "bezier"})"), EndsWith(R"(the key "points" is missing)"));
  EXPECT_THAT(surface_refusal(list("")), HasSubstr("at least one patch"));
}

TEST_F(SurfaceReader, TracesAComplaintOfTheLibraryBackToItsFile) {
  write("net.bpt", bpt);
  write("inner.json", list("\n" + nurbs("[0,0,1,1]")));
  const auto problem = read(pair_text(nurbs("[0,0,1,1]"), list(file("net.bpt") + ", " + file("inner.json"))));
  const auto located = [&](const char* place) { return std::string(problem.locate({place, "bad"}).what()); };
  EXPECT_THAT(located("a.weights"), EndsWith("p.json:1:153: a.weights: bad"));
  EXPECT_THAT(located("b.patches[0].points"), EndsWith("net.bpt:2:1: patch 0: bad"));
  EXPECT_THAT(located("b.patches[1].weights"), EndsWith("inner.json:2:123: patches[0].weights: bad"));
}

TEST_F(SurfaceReader, RefusesMissingAndCircularFiles) {
  EXPECT_THAT(surface_refusal(file("none.bpt")), HasSubstr("s.json:1:18: path: "));
  EXPECT_THAT(surface_refusal(file("none.bpt")), EndsWith("cannot be read: No such file or directory"));
  write("other.json", file("./s.json"));
  EXPECT_THAT(surface_refusal(file("other.json")), EndsWith("s.json\" includes itself"));
}

TEST_F(SurfaceReader, TakesBptAsEditorsSaveIt) {
  const surface::Surface surface = surface_of(
      "\xef\xbb\xbf# a net\r\n1\r\n\r\n1\t2\r\n 0 0 0\r\n0 1 0\r\n0 2 1.0D-1 # top\r\n1 0 0\r\n1 1 0\r\n1 2 "
      "5",
      "net");
  const auto& spline = std::get<surface::Spline>(surface.patches.at(0));
  EXPECT_EQ(spline.points, std::get<surface::Spline>(surface_of(bpt, "s.bpt").patches.at(0)).points);
  EXPECT_THAT(spline.degrees, testing::ElementsAre(1, 2));
}

TEST_F(SurfaceReader, NamesTheLineOfABadBpt) {
  EXPECT_THAT(surface_refusal("1\n1 1\n0 0 0\n0 1\n", "s.bpt"),
              EndsWith(R"(s.bpt:4:1: patch 0: expected the three coordinates of a point, not "0 1")"));
  EXPECT_THAT(surface_refusal("1\n1 1\n0 0,5 0\n", "s.bpt"),
              HasSubstr(R"(:3:3: patch 0: "0,5" is not a number)"));
  EXPECT_THAT(surface_refusal("2" + std::string(bpt.substr(1)), "s.bpt"),
              EndsWith("patch 1: expected two degrees, but the file ends"));
  EXPECT_THAT(surface_refusal(std::string(bpt) + "3 3\n", "s.bpt"), HasSubstr(":9:1: the patch count is 1"));
  EXPECT_THAT(surface_refusal("1\n1000000000 3\n", "s.bpt"), HasSubstr(":2:1: patch 0: a degree must be"));
  EXPECT_THAT(surface_refusal("ISO-10303-21;", "s.step"), HasSubstr("unknown format"));
}

}  // namespace
}  // namespace verisect::test
