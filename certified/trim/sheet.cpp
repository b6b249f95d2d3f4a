#include "certified/trim/sheet.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>

namespace verisect::trimming {
namespace {

std::vector<Traces> traces_of(const Seam& seam, int side, std::size_t pieces) {
  std::vector<Traces> traces(pieces);
  for (std::size_t point = 0; point < seam.points.size(); ++point)
    traces[seam.points[point].pair->pieces[side]].points.push_back(point);
  for (const std::vector<std::size_t>& polyline : seam.polylines) {
    for (std::size_t k = 1; k < polyline.size(); ++k)
      traces[seam.points[polyline[k]].pair->pieces[side]].chords.push_back({polyline[k - 1], polyline[k]});
  }
  return traces;
}

}  // namespace

/// Joins the parts that share an edge which is no chord of the seam.
class Sheet::Joiner {
 public:
  Joiner(Sheet& sheet, const Chords& chords, Index seam_vertices)
      : sheet_(sheet), chords_(chords), seam_vertices_(seam_vertices) {
    for (std::size_t piece = 0; piece < sheet.tessellations_.size(); ++piece) {
      const Tessellation& tessellation = sheet.tessellations_[piece];
      for (std::size_t k = 0; k < tessellation.triangles.size() + tessellation.runs.size(); ++k)
        parts_.push_back({piece, k});
    }
    sets_ = boost::disjoint_sets_with_storage<>(parts_.size());
  }

  void run() {
    halves_.reserve(6 * parts_.size());
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      const Tessellation& tessellation = sheet_.tessellations_[parts_[part].piece];
      if (parts_[part].index >= tessellation.triangles.size()) {
        add_run(part);
        continue;
      }
      const Triangle& triangle = tessellation.triangles[parts_[part].index];
      for (int k = 0; k < 3; ++k)
        add_half(part, {triangle.vertices[k], triangle.vertices[(k + 1) % 3]},
                 {triangle.places[k], triangle.places[(k + 1) % 3]});
    }
    pair_halves();
    std::vector<std::size_t> faces(parts_.size(), parts_.size());
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      std::size_t& face = faces[sets_.find_set(part)];
      if (face == parts_.size()) {
        face = sheet_.parts_.size();
        sheet_.parts_.emplace_back();
      }
      sheet_.parts_[face].push_back(parts_[part]);
    }
    for (Rim& rim : sheet_.rims_) rim.face = faces[sets_.find_set(rim.face)];
  }

 private:
  struct Half {
    std::array<Index, 2> vertices;
    std::array<Place, 2> places;
    std::size_t part;
  };

  void add_half(std::size_t part, std::array<Index, 2> vertices, const std::array<Place, 2>& places) {
    if (vertices[0] != vertices[1]) halves_.push_back({vertices, places, part});
  }

  /// Runs in neighbouring columns are joined at once. Only the rest of their outlines is listed.
  void add_run(std::size_t part) {
    const std::size_t piece = parts_[part].piece;
    const Tessellation& tessellation = sheet_.tessellations_[piece];
    const Grid& grid = *sheet_.grids_[piece];
    const std::size_t index = parts_[part].index - tessellation.triangles.size();
    const Run& run = tessellation.runs[index];
    const auto add = [&](std::array<int, 2> from, std::array<int, 2> to) {
      const auto vertex = [&](std::array<int, 2> at) {
        return sheet_.vertices_.name_of(sheet_.node(piece, at[0], at[1]));
      };
      const auto place = [&](std::array<int, 2> at) {
        return Place{grid.lines(0)[at[0]], grid.lines(1)[at[1]]};
      };
      add_half(part, {vertex(from), vertex(to)}, {place(from), place(to)});
    };
    add({run.column, run.first}, {run.column + 1, run.first});
    add({run.column + 1, run.last}, {run.column, run.last});
    for (const int side : {0, 1}) {
      int row = run.first;
      const auto add_up_to = [&](int last) {
        for (; row < last; ++row) add({run.column + side, row + 1 - side}, {run.column + side, row + side});
      };
      for (const Run& other :
           std::ranges::equal_range(tessellation.runs, run.column + 2 * side - 1, {}, &Run::column)) {
        if (other.last <= run.first || other.first >= run.last) continue;
        sets_.union_set(part, part - index + static_cast<std::size_t>(&other - tessellation.runs.data()));
        add_up_to(other.first);
        row = other.last;
      }
      add_up_to(run.last);
    }
  }

  static bool is_on_side(const Half& half) {
    const auto& [a, b] = half.places;
    const auto stays = [](double x, double y) { return x == y && (x == 0 || x == 1); };
    return stays(a[0], b[0]) || stays(a[1], b[1]) ||
           std::fabs(a[0] + a[1] - 1) + std::fabs(b[0] + b[1] - 1) < 0x1p-50;
  }

  void pair_halves() {
    std::vector<std::pair<std::uint64_t, std::uint32_t>> order;
    order.reserve(halves_.size());
    for (const Half& half : halves_)
      order.emplace_back(key_of(half.vertices[0], half.vertices[1]), order.size());
    std::ranges::sort(order);
    sheet_.is_closed_ = sheet_.borders_.is_orientable && !order.empty();
    for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
      while (last < order.size() && order[last].first == order[first].first) ++last;
      const auto found = static_cast<Index>(order[first].first) < seam_vertices_
                             ? chords_.find(order[first].first)
                             : chords_.end();
      const Chord* chord = found == chords_.end() ? nullptr : &found->second;
      if ((last - first) % 2 != 0) sheet_.is_closed_ = false;
      for (std::size_t k = first; k < last; ++k) {
        const Half& half = halves_[order[k].second];
        // Only glued sides give an edge more than two triangles. Otherwise two edges have the same ends.
        if (chord == nullptr && last > first + 2 && !is_on_side(half)) throw TooCoarse();
        if (chord != nullptr || last == first + 1) {
          sheet_.rims_.push_back({half.vertices, half.places, parts_[half.part].piece, half.part, chord});
        } else if (k > first) {
          sets_.union_set(half.part, halves_[order[first].second].part);
        }
      }
    }
  }

  Sheet& sheet_;
  const Chords& chords_;
  Index seam_vertices_;
  std::vector<Part> parts_;
  boost::disjoint_sets_with_storage<> sets_;
  std::vector<Half> halves_;
};

Sheet::Sheet(const intersect::Scene& scene, int side, const Grids& grids, const Seam& seam,
             const Borders& borders, const Chords& chords, double tolerance, Vertices& vertices)
    : grids_(grids[side]), borders_(borders), vertices_(vertices), tessellations_(grids_.size()) {
  const std::vector<Traces> traces = traces_of(seam, side, grids_.size());
  for (std::size_t piece = 0; piece < grids_.size(); ++piece) {
    scene.budget().poll();
    if (!grids_[piece]) continue;
    tessellations_[piece] =
        tessellate({side, scene.pieces(side)[piece], *grids_[piece], borders.outlines[piece], seam,
                    traces[piece], tolerance, scene.budget()},
                   vertices);
  }
  Joiner(*this, chords, seam.vertex_count).run();
  if (!std::ranges::all_of(grids_, &std::optional<Grid>::has_value)) is_closed_ = false;
}

void Sheet::turn(std::size_t shell) {
  turned_.resize(std::max(turned_.size(), shell + 1));
  turned_[shell] = !turned_[shell];
}

std::vector<std::size_t> Sheet::pieces_of(std::size_t face) const {
  std::vector<std::size_t> pieces;
  for (const Part& part : parts_[face]) {
    if (pieces.empty() || pieces.back() != part.piece) pieces.push_back(part.piece);
  }
  return pieces;
}

std::size_t Sheet::triangles_of(std::size_t face) const {
  std::size_t count = 0;
  for (const Part& part : parts_[face]) {
    const Tessellation& tessellation = tessellations_[part.piece];
    const Run* run = part.index < tessellation.triangles.size()
                         ? nullptr
                         : &tessellation.runs[part.index - tessellation.triangles.size()];
    count += run == nullptr ? 1 : 2 * (run->last - run->first);
  }
  return count;
}

}  // namespace verisect::trimming
