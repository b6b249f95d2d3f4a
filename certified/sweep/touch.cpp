#include "certified/sweep/touch.hpp"

#include <algorithm>

#include "certified/contact/sections.hpp"
#include "kernel/number/ladder.hpp"

namespace verisect::sweep {
namespace {

Vector3<MultiPoly> gradient_at(const MultiPoly& equation, std::span<const MultiPoly> place) {
  return {equation.derivative(0).composed(place), equation.derivative(1).composed(place),
          equation.derivative(2).composed(place)};
}

/// Divides the coordinates by what they share, and returns that.
MultiPoly reduce(Vector3<MultiPoly>& vector) {
  MultiPoly common = gcd(gcd(vector[0], vector[1]), vector[2]);
  for (MultiPoly& coordinate : vector) coordinate = quotient(coordinate, common).value_or(coordinate);
  return common;
}

std::array<BigInterval, 4> box_of(const intersect::Site& site) {
  const long precision = rung_for(std::min(site.bits(), 1L << 14) + 32);
  std::array<BigInterval, 4> box;
  for (int j = 0; j < 4; ++j) box[j] = {site.side(j).lo, site.side(j).hi, precision};
  return box;
}

bool vanishes_at(const MultiPoly& polynomial, const AlgebraicPoint& point, const intersect::Layout& layout) {
  const Residue zero({}, point.modulus);
  Residue sum = zero;
  for (const MultiPoly::Term& term : polynomial.terms()) {
    Residue product = zero.constant(term.coefficient);
    for (int j = 0; j < 4; ++j) {
      for (unsigned k = 0; k < term.exponents[j]; ++k)
        product = product * Residue(point.coordinates[layout.parameters[j]], point.modulus);
    }
    sum = sum + product;
  }
  return sum.is_zero();
}

}  // namespace

const Touch::Vectors& Touch::vectors_of(const intersect::Pair& pair) {
  if (const auto known = known_.find(&pair); known != known_.end()) return known->second;
  const auto patch_of = [&](int side) {
    return std::make_shared<const contact::Patch>(scene_.piece(pair, side), scene_.budget());
  };
  const contact::Patches patches =
      pair.exact ? pair.exact->patches : contact::Patches{patch_of(0), patch_of(1)};
  Vectors vectors;
  auto& [normal, direction] = vectors.reduced;
  std::array<MultiPoly, 5> place;
  if (const surface::SectionSpan* span = patches[1]->sections()) {
    place = contact::place_between_sections(patches);
    direction = cross(gradient_at(span->equations[0], place), gradient_at(span->equations[1], place));
  } else {
    std::ranges::copy(patches[1]->point_on(1), place.begin());
    direction = patches[1]->velocity(0);
    for (MultiPoly& coordinate : direction) coordinate = contact::on_surface(1, coordinate);
  }
  normal = patches[0]->is_implicit() ? gradient_at(patches[0]->implicit(0)->equation, place)
                                     : patches[0]->normal();
  vectors.common = {reduce(normal) * reduce(direction)};
  vectors.families = {Family(normal), Family(direction)};
  return known_[&pair] = std::move(vectors);
}

bool Touch::at(const intersect::Pair& pair, const intersect::Site& site, bool is_stationary) {
  const Vectors& vectors = vectors_of(pair);
  const auto product_over = [&](const auto& box) {
    const auto normal = vectors.families[0].at(box), direction = vectors.families[1].at(box);
    return normal[0] * direction[0] + normal[1] * direction[1] + normal[2] * direction[2];
  };
  if (product_over(std::array{site.quick(0), site.quick(1), site.quick(2), site.quick(3)}).sign() != 0)
    return false;
  for (;;) {
    const std::array<BigInterval, 4> box = box_of(site);
    // The product with the common factors is the minor that vanishes where the time is stationary.
    if (is_stationary && vectors.common.at(box)[0].sign() != 0) return true;
    if (product_over(box).sign() != 0) return false;
    if (site.exact() != nullptr)
      return contact::sign_at(dot(vectors.reduced[0], vectors.reduced[1]), *site.exact()) == 0;
    const AlgebraicPoint* point = site.bits() > 100 ? site.traced()->find_exact() : nullptr;
    if (point != nullptr &&
        vanishes_at(dot(vectors.reduced[0], vectors.reduced[1]), *point, pair.system->layout()))
      return true;
    if (!site.sharpen()) throw Undecided("a section may be tangent where a parametrization is singular");
  }
}

}  // namespace verisect::sweep
