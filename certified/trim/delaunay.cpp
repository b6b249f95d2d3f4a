#include "certified/trim/delaunay.hpp"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <utility>

namespace verisect::trimming {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

/// Doubles, or fractions that they only approximate. The triangulation constructs no points.
struct Point {
  [[nodiscard]] Rational coordinate(int axis) const {
    return exact ? (*exact)[axis] : Rational(axis == 0 ? near.x() : near.y());
  }
  [[nodiscard]] double x() const { return near.x(); }
  [[nodiscard]] double y() const { return near.y(); }

  Kernel::Point_2 near{0, 0};
  std::shared_ptr<const std::array<Rational, 2>> exact;
};

template <class... Points>
bool are_doubles(const Points&... points) {
  return (... && !points.exact);
}

std::array<Rational, 2> gap(const Point& from, const Point& to) {
  return {to.coordinate(0) - from.coordinate(0), to.coordinate(1) - from.coordinate(1)};
}

template <int axis>
struct Compare {
  CGAL::Comparison_result operator()(const Point& a, const Point& b) const {
    return are_doubles(a, b) ? CGAL::compare(a.near[axis], b.near[axis]) : CGAL::Sign(sgn(gap(b, a)[axis]));
  }
};

struct Orientation {
  CGAL::Orientation operator()(const Point& a, const Point& b, const Point& c) const {
    if (are_doubles(a, b, c)) return CGAL::orientation(a.near, b.near, c.near);
    const auto u = gap(a, b), v = gap(a, c);
    return CGAL::Sign(sgn(u[0] * v[1] - u[1] * v[0]));
  }
};

struct InCircle {
  CGAL::Oriented_side operator()(const Point& a, const Point& b, const Point& c, const Point& d) const {
    if (are_doubles(a, b, c, d)) return CGAL::side_of_oriented_circle(a.near, b.near, c.near, d.near);
    const std::array rows{gap(d, a), gap(d, b), gap(d, c)};
    Rational sum;
    for (int k = 0; k < 3; ++k) {
      const auto &u = rows[k], &v = rows[(k + 1) % 3], &w = rows[(k + 2) % 3];
      sum += (u[0] * u[0] + u[1] * u[1]) * (v[0] * w[1] - v[1] * w[0]);
    }
    return CGAL::Sign(sgn(sum));
  }
};

struct Same {
  // NOLINTNEXTLINE(bugprone-return-const-ref-from-parameter): CGAL keeps references to its own points.
  const Point& operator()(const Point& point) const { return point; }
};

/// CGAL's lazy exact kernel would do, but allocates for each point and takes minutes to compile.
struct Traits {
  using FT = double;
  using Point_2 = Point;
  using Segment_2 = std::array<Point, 2>;
  using Triangle_2 = std::array<Point, 3>;
  using Compare_x_2 = Compare<0>;
  using Compare_y_2 = Compare<1>;
  using Orientation_2 = Orientation;
  using Side_of_oriented_circle_2 = InCircle;
  using Construct_point_2 = Same;

  [[nodiscard]] static Compare_x_2 compare_x_2_object() { return {}; }
  [[nodiscard]] static Compare_y_2 compare_y_2_object() { return {}; }
  [[nodiscard]] static Orientation orientation_2_object() { return {}; }
  [[nodiscard]] static InCircle side_of_oriented_circle_2_object() { return {}; }
  [[nodiscard]] static Same construct_point_2_object() { return {}; }
};

/// A vertex has its number, and a face whether it is left out.
using Structure = CGAL::Triangulation_data_structure_2<
    CGAL::Triangulation_vertex_base_with_info_2<int, Traits>,
    CGAL::Triangulation_face_base_with_info_2<bool, Traits,
                                              CGAL::Constrained_triangulation_face_base_2<Traits>>>;
using Triangulation =
    CGAL::Constrained_Delaunay_triangulation_2<Traits, Structure,
                                               CGAL::No_constraint_intersection_requiring_constructions_tag>;

}  // namespace

struct Delaunay::Data {
  int add(const Point& point) {
    const std::size_t before = triangulation.number_of_vertices();
    const Triangulation::Vertex_handle vertex =
        triangulation.insert(point, vertices.empty() ? nullptr : vertices.back()->face());
    if (triangulation.number_of_vertices() > before) {
      vertex->info() = static_cast<int>(vertices.size());
      vertices.push_back(vertex);
    }
    return vertex->info();
  }

  int stretch = 0;
  Triangulation triangulation;
  std::vector<Triangulation::Vertex_handle> vertices;
};

Delaunay::Delaunay(int stretch) : data_(std::make_unique<Data>()) { data_->stretch = stretch; }
Delaunay::~Delaunay() = default;

int Delaunay::add(const Place& place) {
  return data_->add({{place[0], std::ldexp(place[1], data_->stretch)}, nullptr});
}

int Delaunay::add(const std::array<Rational, 2>& place) {
  const std::array<Rational, 2> stretched{place[0], scaled(place[1], data_->stretch)};
  Point point{{stretched[0].get_d(), stretched[1].get_d()}, nullptr};
  if (point.coordinate(0) != stretched[0] || point.coordinate(1) != stretched[1])
    point.exact = std::make_shared<const std::array<Rational, 2>>(stretched);
  return data_->add(point);
}

bool Delaunay::constrain(int from, int to) {
  try {
    data_->triangulation.insert_constraint(data_->vertices[from], data_->vertices[to]);
  } catch (const Triangulation::Intersection_of_constraints_exception&) {
    return false;
  }
  return has_edge(from, to);
}

bool Delaunay::has_edge(int from, int to) const {
  return data_->triangulation.is_edge(data_->vertices[from], data_->vertices[to]);
}

std::vector<std::array<int, 3>> Delaunay::triangles(const std::vector<std::array<int, 2>>& fences) const {
  const Triangulation& triangulation = data_->triangulation;
  for (const Triangulation::Face_handle face : triangulation.all_face_handles())
    face->info() = triangulation.is_infinite(face);
  std::vector<Triangulation::Face_handle> pending;
  for (const auto& [from, to] : fences) {
    Triangulation::Face_handle right;
    int opposite = 0;
    if (!triangulation.is_edge(data_->vertices[from], data_->vertices[to], right, opposite))
      throw std::logic_error("a fence of the triangulation was split");
    pending.push_back(right->neighbor(opposite));
  }
  while (!pending.empty()) {
    const Triangulation::Face_handle face = pending.back();
    pending.pop_back();
    if (std::exchange(face->info(), true)) continue;
    for (int k = 0; k < 3; ++k) {
      if (!face->is_constrained(k)) pending.push_back(face->neighbor(k));
    }
  }
  std::vector<std::array<int, 3>> all;
  for (const Triangulation::Face_handle face : triangulation.all_face_handles()) {
    if (!face->info())
      all.push_back({face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()});
  }
  return all;
}

}  // namespace verisect::trimming
