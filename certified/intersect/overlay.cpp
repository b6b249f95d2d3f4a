#include "certified/intersect/overlay.hpp"

#include <algorithm>
#include <set>

namespace verisect::intersect {
namespace {

using contact::surface_of;

class Overlay {
 public:
  Overlay(const Scene& scene, Seams& seams) : scene_(scene), seams_(seams) {
    for (const Pair& pair : scene.pairs()) {
      if (!pair.exact) continue;
      pairs_.push_back(&pair);
      Mask faces = 0;
      for (const contact::Strand& strand : pair.exact->strands) faces |= strand.faces;
      contact::each_face(faces,
                         [&](int face) { rails_[other_piece({&pair, face})].push_back({&pair, face}); });
    }
  }

  /// Makes each place where a side stands still a node, as the side may turn back there. Against a surface
  /// with parameters, one of those turns.
  void mark_folds() {
    for (const auto& [other, ports] : rails_) {
      for (const Port& port : ports) {
        contact::Graph& graph = *port.pair->exact;
        const int own = surface_of(port.face);
        if (graph.patches[1 - own]->piece().net != nullptr || seams_.piece_at(port).net == nullptr ||
            !seams_.is_outer(port))
          continue;
        const contact::NumberPtr zero = contact::make_number(0, scene_.budget());
        for (const contact::NumberPtr& along :
             contact::unit_roots(surface::standstills_of(seams_.piece_at(port), contact::side_of(port.face)),
                                 scene_.budget())) {
          if (graph.patches[1]->sections() == nullptr) {
            graph.insert(moved_to({zero, zero, zero, zero}, port.face, along));
          } else if (along->compare(0) != 0 && along->compare(1) != 0) {
            throw Undecided("a border that stands still lies in the sweep");
          }
        }
      }
    }
  }

  /// Gives each strand in a side a node wherever a side that is glued to it has one.
  void spread_nodes() {
    std::vector<std::size_t> done(pairs_.size());
    for (bool grew = !rails_.empty(); std::exchange(grew, false);) {
      for (std::size_t k = 0; k < pairs_.size(); ++k) {
        const contact::Graph& graph = *pairs_[k]->exact;
        for (; done[k] < graph.nodes.size(); grew = true) {
          const contact::Node node = graph.nodes[done[k]++];
          if (graph.is_inside_pole(node.faces)) continue;
          each_image(*pairs_[k], node.point, node.faces & ~graph.poles(),
                     [](const Pair& pair, const contact::Point& image) { pair.exact->insert(image); });
        }
      }
    }
  }

  std::vector<Bundle> bundles() {
    std::vector<Bundle> found;
    std::set<std::pair<const Pair*, std::size_t>> seen;
    for (const Pair* pair : pairs_) {
      for (std::size_t strand = 0; strand < pair->exact->strands.size(); ++strand) {
        if (seen.contains({pair, strand})) continue;
        found.push_back(bundle_of(*pair, strand));
        seen.insert(found.back().members.begin(), found.back().members.end());
      }
    }
    std::ranges::stable_sort(found, {}, &Bundle::pair);
    return found;
  }

 private:
  /// Only sides with the same value here can be glued.
  [[nodiscard]] static std::pair<int, std::size_t> other_piece(const Port& port) {
    return {surface_of(port.face), port.pair->pieces[1 - surface_of(port.face)]};
  }

  [[nodiscard]] bool may_be_glued(const Port& from, const Port& to) const {
    if (!seams_.is_outer(from)) return seams_.across(from) == to;
    const auto meet = [](const Interval& a, const Interval& b) { return a.meets(b); };
    return seams_.is_outer(to) &&
           std::ranges::equal(seams_.piece_at(from).bounds, seams_.piece_at(to).bounds, meet);
  }

  /// Calls `visit(pair, image)` for each point that this one is glued to, on a face that holds a strand.
  template <class Visit>
  void each_image(const Pair& pair, const contact::Point& point, Mask faces, Visit visit) {
    scene_.budget().poll();
    contact::each_face(faces, [&](int face) {
      const Port from{&pair, face};
      const auto rails = rails_.find(other_piece(from));
      if (rails == rails_.end()) return;
      for (const Port& to : rails->second) {
        if (!may_be_glued(from, to)) continue;
        for (const Image& image : seams_.images(from, point[contact::along(face)], to))
          visit(*to.pair, moved_to(point, to.face, image.along));
      }
    });
  }

  Bundle bundle_of(const Pair& first, std::size_t index) {
    const contact::Graph& graph = *first.exact;
    const contact::Strand& strand = graph.strands[index];
    Bundle bundle{&first, index, {}, 0, {{&first, index}}};
    // An uneven share keeps clear of the points that symmetry makes special.
    std::vector<contact::Copy> copies{
        {&graph, index,
         strand.branch->between(graph.nodes[strand.from].point, graph.nodes[strand.to].point, 0.4219)}};
    for (std::size_t k = 0; k < copies.size(); ++k) {
      const contact::Copy copy = copies[k];
      const contact::Strand& own = copy.graph->strands[copy.strand];
      if (own.bounds_overlap && ++bundle.overlapping_sides == 1)
        std::tie(bundle.pair, bundle.strand) = bundle.members[k];
      each_image(*bundle.members[k].first, copy.sample, own.faces,
                 [&](const Pair& pair, const contact::Point& image) {
                   const std::pair member(&pair, pair.exact->strand_through(image));
                   const auto known = std::ranges::find(bundle.members, member);
                   if (known != bundle.members.end()) {
                     if (are_equal(image, copies[known - bundle.members.begin()].sample)) return;
                     throw Undecided("both surfaces fold back along a border");
                   }
                   bundle.members.push_back(member);
                   copies.push_back({pair.exact.get(), member.second, image});
                 });
    }
    bundle.label = contact::label_of(copies);
    return bundle;
  }

  const Scene& scene_;
  Seams& seams_;
  std::vector<const Pair*> pairs_;
  /// The faces that hold strands.
  std::map<std::pair<int, std::size_t>, std::vector<Port>> rails_;
};

}  // namespace

std::vector<Bundle> overlay(const Scene& scene, Seams& seams) {
  Overlay work(scene, seams);
  work.mark_folds();
  work.spread_nodes();
  return work.bundles();
}

}  // namespace verisect::intersect
