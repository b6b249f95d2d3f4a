#include "certified/near/cell.hpp"

namespace verisect::near {
namespace {

constexpr int weight = 3, first_normal = 4;
/// Below this share of its place, a side's middle may not be exact.
constexpr double narrowest = 0x1p-40;

std::vector<SquareNet> nets_over(const Sheet& sheet, const Box& box) {
  std::vector<SquareNet> nets;
  if (sheet.is_implicit()) return nets;
  add_nets(sheet.point(), nets);
  add_nets(sheet.normal(), nets);
  for (SquareNet& net : nets) net = net.restricted({box[0], box[1]});
  return nets;
}

}  // namespace

Cell::Cell(const Sheet& sheet, const Box& box) : Cell(sheet, box, nets_over(sheet, box)) {}

Cell::Cell(const Sheet& sheet, Box box, std::vector<SquareNet> nets)
    : sheet_(&sheet), box_(std::move(box)), nets_(std::move(nets)) {
  if (sheet.is_implicit()) {
    measure_implicit();
  } else {
    measure_patch();
  }
}

void Cell::measure_patch() {
  is_empty_ = sheet_->patch().is_triangle() && (box_[0] + box_[1]).lo > 1;
  const std::vector<Interval>& weights = nets_[weight].coefficients();
  if (nets_[weight].range().sign() == 0) {
    corners_ = {sheet_->patch().piece().bounds};
  } else {
    for (std::size_t k = 0; k < weights.size(); ++k) {
      Bounds& corner = corners_.emplace_back();
      for (int c = 0; c < 3; ++c) corner[c] = nets_[c].coefficients()[k] / weights[k];
    }
  }
  bounds_ = corners_[0];
  for (const Bounds& corner : corners_) bounds_ = hull(bounds_, corner);
  for (int c = 0; c < 3; ++c) {
    normal_[c] = nets_[first_normal + c].range();
    for (int axis = 0; axis < 3; ++axis) {
      slopes_[axis][c] = c == axis ? Interval::point(1)
                                   : quotient_range(nets_[first_normal + c], nets_[first_normal + axis]);
    }
  }
}

void Cell::measure_implicit() {
  Bounds center{}, offsets{};
  for (int c = 0; c < 3; ++c) {
    bounds_[c] = box_[c];
    center[c] = Interval::point(box_[c].mid());
    offsets[c] = box_[c] - center[c];
  }
  corners_ = {bounds_};
  const Vector<Interval, 12> values = sheet_->field().at(bounds_);
  normal_ = {values[1], values[2], values[3]};
  // The mean value theorem.
  is_empty_ = values[0].sign() != 0 || (sheet_->field().at(center)[0] + dot(normal_, offsets)).sign() != 0;
  for (int axis = 0; axis < 3; ++axis) {
    for (int c = 0; c < 3; ++c)
      slopes_[axis][c] = c == axis ? Interval::point(1) : normal_[c] / normal_[axis];
  }
}

double Cell::steepness(int axis) const {
  if (normal_[axis].sign() == 0 || (!nets_.empty() && nets_[weight].range().sign() == 0)) return 0;
  return 1 / length(slopes_[axis]).hi;
}

Interval Cell::heights(const Bounds& direction) const {
  Interval range = dot(direction, corners_[0]);
  for (const Bounds& corner : corners_) range = verisect::hull(range, dot(direction, corner));
  return range;
}

double Cell::size() const { return std::max({bounds_[0].width(), bounds_[1].width(), bounds_[2].width()}); }

std::array<Cell, 2>* Cell::halves() {
  if (halves_) return halves_.get();
  const auto axis = static_cast<int>(std::ranges::max_element(box_, {}, &Interval::width) - box_.begin());
  if (box_[axis].width() <= narrowest * (nets_.empty() ? box_[axis].magnitude() + narrowest : 1))
    return nullptr;
  Box lower = box_, upper = box_;
  lower[axis].hi = upper[axis].lo = box_[axis].mid();
  std::array<std::vector<SquareNet>, 2> nets = halves_of(nets_, axis);
  halves_ = std::make_unique<std::array<Cell, 2>>(
      std::array{Cell(*sheet_, lower, std::move(nets[0])), Cell(*sheet_, upper, std::move(nets[1]))});
  return halves_.get();
}

std::optional<Interval> possible_gap(const Cell& a, const Cell& b, double most) {
  if (a.is_empty() || b.is_empty()) return std::nullopt;
  Bounds offset{};
  for (int c = 0; c < 3; ++c) offset[c] = b.bounds()[c] - a.bounds()[c];
  Interval gap = length(offset);
  gap.hi = std::min(gap.hi, most);
  if (gap.lo > gap.hi || contact::is_not_zero(cross(a.normal(), b.normal()))) return std::nullopt;
  for (int axis = 0; axis < 3; ++axis) {
    if (!meet(a.slopes(axis), b.slopes(axis))) return std::nullopt;
  }
  for (const Cell* cell : {&a, &b}) {
    if (contact::is_not_zero(cross(offset, cell->normal()))) return std::nullopt;
  }
  Bounds direction{};
  const double scale = length(a.normal()).hi;
  for (int c = 0; c < 3; ++c) {
    const double component = a.normal()[c].mid() / scale;
    direction[c] = Interval::point(std::isfinite(component) ? component : 0);
  }
  // The offset is the gap times the unit normal, and its product with any direction is a difference of
  // heights.
  const Interval rise = absolute(b.heights(direction) - a.heights(direction));
  gap.lo = std::max(gap.lo, (rise / length(direction)).lo);
  gap.hi = std::min(gap.hi, (rise * length(a.normal()) / absolute(dot(direction, a.normal()))).hi);
  return gap.lo <= gap.hi ? std::optional(gap) : std::nullopt;
}

}  // namespace verisect::near
