// Surfaces in JSON and .bpt, in lists and in other files.
#include "read/surface.hpp"

#include <algorithm>
#include <filesystem>
#include <sstream>

namespace verisect::checker {
namespace {

constexpr std::size_t most_patches = 100'000;

class Reader {
 public:
  explicit Reader(Literals literals, const Closed<Rational>* time = nullptr)
      : literals_(literals), time_(time) {}

  void read(const Json& node, int depth) {
    if (!surface.empty() && surface.back().patch >= most_patches) node.refuse("there are too many patches");
    const std::string_view type = node["type"].text();
    if (type == "patches") {
      node.allow_keys({"type", "patches"});
      if (node["patches"].items().empty()) node.refuse("expected at least one patch");
      for (const Json& patch : node["patches"].items()) read(patch, depth);
    } else if (type == "file") {
      node.allow_keys({"type", "path"});
      const std::filesystem::path path =
          std::filesystem::path(node.path()).parent_path() / node["path"].text();
      std::error_code error;
      if (depth == 16) node.refuse("the nesting of files is beyond the limit");
      if (!std::filesystem::is_regular_file(path, error)) node["path"].refuse("expected a regular file");
      read(load(path == "-" ? "./-" : path.string()), depth + 1);
    } else if (type == "bezier" || type == "nurbs") {
      add_spline(spline_of(node, type == "nurbs"), node.place(), surface);
    } else if (type == "parametric") {
      add_parametric(node, literals_, time_, surface);
    } else if (type == "triangle") {
      add_triangle(node, literals_, surface);
    } else if (type == "implicit") {
      node.allow_keys({"type", "equation"});
      std::vector<std::string_view> names{"x", "y", "z", "t"};
      if (time_ == nullptr) names.pop_back();
      add_implicit(read_expression(node["equation"], names, literals_, nullptr).numerator, surface);
    } else if (type == "plane" || type == "sphere" || type == "cylinder" || type == "cone" ||
               type == "torus") {
      add_typed(node, literals_, surface);
    } else {
      node["type"].refuse("unknown type of surface");
    }
  }

  void read(Source file, int depth) {
    std::string extension = std::filesystem::path(file.path).extension().string();
    for (char& letter : extension)
      letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + 32) : letter;
    const char first = file.text[std::min(file.text.find_first_not_of(" \t\r\n"), file.text.size())];
    if (extension == ".json" || (extension != ".bpt" && (first == '{' || first == '/'))) {
      read(Document(std::move(file)).root(), depth);
      return;
    }
    try {
      read_bpt(file);
    } catch (const BadText& error) {
      throw Malformed(printable(file.path) + ": " + error.what());
    }
  }

  Surface surface;

 private:
  [[nodiscard]] Spline spline_of(const Json& node, bool has_knots) const {
    Spline spline;
    const std::vector<Json> rows = node["points"].items();
    const std::array<std::size_t, 2> counts{rows.size(), rows.empty() ? 0 : rows[0].items().size()};
    const std::optional<Json> weights = node.find("weights");
    const std::vector<Json> weight_rows = weights ? weights->items(rows.size()) : std::vector<Json>();
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (Matrix<Rational>& coordinate : spline.points) coordinate.emplace_back().reserve(counts[1]);
      for (const Json& point : rows[i].items(counts[1])) {
        const std::vector<Json> xyz = point.items(3);
        for (std::size_t c = 0; c < 3; ++c) spline.points[c][i].push_back(read_number(xyz[c], literals_));
      }
      spline.points[3][i] =
          weights ? numbers(weight_rows[i], counts[1]) : std::vector<Rational>(counts[1], 1);
    }
    has_knots ? node.allow_keys({"type", "points", "weights", "degrees", "knots"})
              : node.allow_keys({"type", "points", "weights"});
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Rational degree = has_knots ? numbers(node["degrees"], 2)[axis] : Rational(counts[axis]) - 1;
      if (!is_count(degree, highest_patch_degree) || degree >= counts[axis])
        node.refuse("a degree is out of range");
      const std::size_t p = spline.degrees[axis] = degree.get_num().get_ui();
      if (!has_knots) continue;
      const std::vector<Rational>& knots = spline.knots[axis] =
          numbers(node["knots"].items(2)[axis], counts[axis] + p + 1);
      if (!std::is_sorted(knots.begin(), knots.end()) || knots[p] == knots[counts[axis]])
        node["knots"].refuse("the knots decrease, or the domain is empty");
    }
    return spline;
  }

  void read_bpt(Source& file) {
    std::ranges::replace(file.text, '\r', '\n');
    std::istringstream lines(file.text);
    const auto next_line = [&](std::size_t count) {
      std::vector<Rational> values;
      for (std::string line; values.empty() && std::getline(lines, line);) {
        std::istringstream words(line.substr(0, std::min(line.find('#'), line.find("//"))));
        for (std::string word; words >> word;) values.push_back(read_number(word, literals_));
      }
      if (values.size() != count) throw BadText("a line is missing, extra, or of the wrong length");
      return values;
    };
    const auto counted = [](const Rational& x, std::size_t most) {
      if (!is_count(x, most)) throw BadText("a count or a degree is out of range");
      return x.get_num().get_ui();
    };
    for (std::size_t left = counted(next_line(1)[0], most_patches); left > 0; --left) {
      const std::vector<Rational> degrees = next_line(2);
      Spline spline{
          {counted(degrees[0], highest_patch_degree), counted(degrees[1], highest_patch_degree)}, {}, {}};
      for (std::size_t i = 0; i <= spline.degrees[0]; ++i) {
        for (Matrix<Rational>& coordinate : spline.points) coordinate.emplace_back(spline.degrees[1] + 1, 1);
        for (std::size_t j = 0; j <= spline.degrees[1]; ++j) {
          const std::vector<Rational> xyz = next_line(3);
          for (std::size_t c = 0; c < 3; ++c) spline.points[c][i][j] = xyz[c];
        }
      }
      add_spline(spline, printable(file.path), surface);
    }
    next_line(0);
  }

  static bool is_count(const Rational& x, std::size_t most) {
    return x.get_den() == 1 && x >= 1 && x <= most;
  }

  [[nodiscard]] std::vector<Rational> numbers(const Json& list, std::size_t count) const {
    std::vector<Rational> values;
    for (const Json& item : list.items(count)) values.push_back(read_number(item, literals_));
    return values;
  }

  Literals literals_;
  const Closed<Rational>* time_;
};

}  // namespace

Surface read_surface(const Json& surface, Literals literals, const Closed<Rational>* time) {
  Reader reader(literals, time);
  reader.read(surface, 0);
  return std::move(reader.surface);
}

Surface read_surface(Source file, Literals literals) {
  Reader reader(literals);
  reader.read(std::move(file), 0);
  return std::move(reader.surface);
}

}  // namespace verisect::checker
