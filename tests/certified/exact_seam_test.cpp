#include <gtest/gtest.h>

#include <map>

#include "certified/trim/trim.hpp"
#include "tests/certified/contacts.hpp"

namespace verisect::trimming {
namespace {

using namespace surfaces;
using Part = SubPatch::Part;

/// A (5,5) dome and a (3,3) sheet that cuts it in a loop, or leaves through its border.
std::array<Spline, 2> pair_of(int seed) {
  std::mt19937 random(seed);
  const auto net = [&](long degree, const Rational& rise, const Rational& level) {
    const auto noise = [&] { return fraction(static_cast<long>(random() % 201) - 100, 4000); };
    std::vector<std::vector<Point3>> points(degree + 1);
    for (long i = 0; i <= degree; ++i) {
      for (long j = 0; j <= degree; ++j) {
        const Rational height = level + rise * fraction(i * (degree - i) + j * (degree - j), degree * degree);
        points[i].push_back({fraction(i, degree) + noise(), fraction(j, degree) + noise(), height + noise()});
      }
    }
    return surface::bezier(points);
  };
  return {net(5, 2, 0), net(3, 0, seed % 2 == 0 ? fraction(3, 5) : fraction(1, 4))};
}

ExactSeam seam_of(const std::array<Spline, 2>& pair, const Rational& tolerance) {
  Options options;
  options.tolerance = tolerance;
  options.exact_seam = true;
  const Result result = trim({single(pair[0]), single(pair[1])}, options);
  EXPECT_EQ(result.status, Status::certified) << result.reason;
  return result.exact_seam.value_or(ExactSeam());
}

Integer choose(std::size_t n, std::size_t k) {
  Integer result;
  mpz_bin_uiui(result.get_mpz_t(), n, k);
  return result;
}

/// The coefficients of the powers of t along the diagonal.
std::map<std::size_t, Point3> diagonal_of(const SubPatch& patch) {
  const std::size_t m = patch.points.size() - 1, n = patch.points[0].size() - 1;
  std::map<std::size_t, Point3> powers;
  for (std::size_t i = 0; i <= m; ++i) {
    for (std::size_t j = 0; j <= n; ++j) {
      for (std::size_t k = 0; i + j + k <= m + n; ++k) {
        const Integer factor = choose(m, i) * choose(n, j) * choose(m + n - i - j, k) * (k % 2 == 0 ? 1 : -1);
        for (int c = 0; c < 3; ++c) powers[i + j + k][c] += factor * patch.points[i][j][c];
      }
    }
  }
  std::erase_if(powers, [](const auto& entry) {
    return entry.second[0] == 0 && entry.second[1] == 0 && entry.second[2] == 0;
  });
  return powers;
}

TEST(ExactSeam, AllHalvesOfACellPairHaveOnePolynomialAsTheirDiagonal) {
  for (int seed = 0; seed < 2; ++seed) {
    std::map<std::size_t, std::vector<SubPatch>> cells;
    for (const SubPatch& patch : seam_of(pair_of(seed), fraction(1, 20)).patches) {
      if (patch.cell) cells[*patch.cell].push_back(patch);
    }
    ASSERT_GE(cells.size(), 12);
    for (const auto& [cell, halves] : cells) {
      ASSERT_EQ(halves.size(), 4);
      EXPECT_EQ(std::ranges::count(halves, 0, &SubPatch::surface), 2);
      const auto first = diagonal_of(halves[0]);
      EXPECT_EQ(first.rbegin()->first, 10);
      for (std::size_t k = 1; k < 4; ++k) ASSERT_EQ(diagonal_of(halves[k]), first);
    }
  }
}

/// Nothing outside the part's domain.
std::optional<Point3> value_of(const SubPatch& patch, const Parameters& place) {
  const Rational s = (place[0] - patch.from[0]) / (patch.to[0] - patch.from[0]),
                 t = (place[1] - patch.from[1]) / (patch.to[1] - patch.from[1]);
  if (s < 0 || s > 1 || t < 0 || t > 1 || (patch.part == Part::below && t > s) ||
      (patch.part == Part::above && t < s))
    return std::nullopt;
  return surface::evaluate(surface::bezier(patch.points), s, t);
}

TEST(ExactSeam, EachSideMeetsItsNeighbourOrTheUnchangedSurface) {
  for (int seed = 0; seed < 2; ++seed) {
    const std::array<Spline, 2> pair = pair_of(seed);
    const ExactSeam seam = seam_of(pair, fraction(1, 10));
    std::size_t shared = 0, free = 0;
    for (const SubPatch& patch : seam.patches) {
      for (int side = 0; side < 4; ++side) {
        Parameters place = side % 2 == 0 ? patch.from : patch.to;
        place[side / 2] = (3 * patch.from[side / 2] + 4 * patch.to[side / 2]) / 7;
        const std::optional<Point3> own = value_of(patch, place);
        if (!own) continue;
        const Point3 given = surface::evaluate(pair[patch.surface], place[0], place[1]);
        for (int c = 0; c < 3; ++c) ASSERT_LE(abs((*own)[c] - given[c]), seam.perturbation);
        bool is_free = place[1 - side / 2] != 0 && place[1 - side / 2] != 1;
        for (const SubPatch& other : seam.patches) {
          const auto there =
              &other != &patch && other.surface == patch.surface ? value_of(other, place) : std::nullopt;
          if (!there) continue;
          ASSERT_EQ(*there, *own);
          is_free = false;
          ++shared;
        }
        ASSERT_TRUE(!is_free || *own == given);
        free += is_free ? 1 : 0;
      }
    }
    EXPECT_GT(shared, 20);
    EXPECT_GT(free, 20);
  }
}

TEST(ExactSeam, ThePerturbationShrinksWithTheCells) {
  Rational last = fraction(1, 10);
  for (const long parts : {20, 320, 5120}) {
    const Rational perturbation = seam_of(pair_of(0), fraction(1, parts)).perturbation;
    EXPECT_GT(perturbation, 0);
    EXPECT_LT(perturbation, last / 2);
    last = perturbation;
  }
}

}  // namespace
}  // namespace verisect::trimming
