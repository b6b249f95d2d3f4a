#include "certified/sweep/critical.hpp"

#include <algorithm>

#include "certified/contact/sections.hpp"
#include "certified/sweep/spans.hpp"
#include "certified/sweep/touch.hpp"

namespace verisect::sweep {
namespace {

using contact::time_axis;
using intersect::bit;
using intersect::Joint;
using intersect::Mask;
using intersect::Node;
using Border = Critical::Border;

constexpr Mask clock_bit = bit(time_axis), range_faces = bit(4) | bit(5), time_faces = bit(6) | bit(7);

/// What meets in one vertex.
struct Junction {
  std::vector<std::size_t> nodes;
  /// The half-branches, by what the time does along them.
  int rising = 0;
  int falling = 0;
  int level = 0;
  /// Whether the sections are tangent all along one of them.
  bool is_on_contact = false;
  bool is_in_overlap = false;
  /// Those faces of its nodes that are glued to nothing.
  Mask free = 0;

  [[nodiscard]] int degree() const { return rising + falling + level; }
};

class Finder {
 public:
  Finder(const intersect::Analysis& analysis, const Cut* cut)
      : scene_(analysis.scene),
        graph_(analysis.graph),
        vertex_of_(analysis.numbering.vertex_of),
        cut_(cut),
        touch_(scene_),
        junctions_(analysis.result.vertices.size()),
        has_strand_(graph_.nodes.size()),
        moment_of_(intersect::classes_of(graph_, [&](const Joint& joint) { return keeps_time(joint); })),
        sections_(graph_.nodes.size()) {}

  Findings run(const RationalInterval& time, long bits) {
    gather_nodes();
    gather_strands();
    gather_poles();
    for (const auto& [from, to] : graph_.bridges) add_bridge(from, to);
    Findings findings;
    for (std::size_t vertex = 0; vertex < junctions_.size(); ++vertex) {
      scene_.budget().poll();
      classify(vertex, findings);
    }
    std::vector<Moment> moments;
    for (auto& [name, moment] : moments_) {
      if (moment.entry || moment.points != 0 || moment.overlaps != 0) moments.push_back(std::move(moment));
    }
    order_in_time(std::move(moments), time, bits, scene_.budget(), findings.critical, findings.spans);
    return findings;
  }

 private:
  [[nodiscard]] const RationalInterval& span_of(const Node& node) const {
    return scene_.piece(*node.pair, 1).spans[1]->range;
  }

  /// True only if the two nodes have the same time.
  [[nodiscard]] bool keeps_time(const Joint& joint) const {
    if (joint.kind == Joint::Kind::knot_line || joint.keeps[1]) return true;
    const Node &a = graph_.nodes[joint.nodes[0]], &b = graph_.nodes[joint.nodes[1]];
    const auto time_of = [&](const Node& node) {
      return span_of(node).part(node.site.side(time_axis, node.faces));
    };
    if (time_of(a).width() == 0 && time_of(a) == time_of(b)) return true;
    return joint.kind == Joint::Kind::border && (bit(joint.faces[0]) & range_faces) != 0;
  }

  Moment& moment_at(std::size_t node) {
    const Node& first = graph_.nodes[moment_of_[node]];
    return moments_.try_emplace(moment_of_[node], first.site, first.faces, span_of(first)).first->second;
  }

  void gather_nodes() {
    for (std::size_t index = 0; index < graph_.nodes.size(); ++index) {
      const Node& node = graph_.nodes[index];
      Junction& junction = junctions_[vertex_of_[index]];
      junction.nodes.push_back(index);
      if (node.is_inside_pole()) continue;
      const surface::SectionSpan* span = scene_.piece(*node.pair, 1).sections;
      contact::each_face(node.faces & ~node.glued, [&](int face) {
        if (span == nullptr || face / 2 != time_axis || !span->poles[face % 2]) junction.free |= bit(face);
      });
    }
    for (const Joint& joint : graph_.joints) {
      if (cut_ != nullptr && ((bit(joint.faces[0]) | bit(joint.faces[1])) & range_faces) != 0)
        throw Undecided("the rulings cover a part of their surface twice");
      if (joint.kind == Joint::Kind::border)
        sections_.union_set(moment_of_[joint.nodes[0]], moment_of_[joint.nodes[1]]);
    }
  }

  /// Whether each section that a strand meets touches the surface there. The time is monotone along it, or
  /// constant.
  bool is_contact(const intersect::Strand& strand) {
    if ((strand.flat & clock_bit) != 0 || strand.label.is_tangent) return true;
    if (strand.branch == nullptr || strand.label.kind != contact::Label::Kind::singular) return false;
    const Node &from = graph_.nodes[strand.from], &to = graph_.nodes[strand.to];
    return touch_.at(
        *from.pair, intersect::site_between(*from.pair, strand, from.site, to.site, 0.4219, 1.0 / 16), false);
  }

  void count(std::size_t early, std::size_t late, bool is_overlap) {
    (is_overlap ? moment_at(early).overlaps : moment_at(early).points) += 1;
    (is_overlap ? moment_at(late).overlaps : moment_at(late).points) -= 1;
  }

  void gather_strands() {
    for (const intersect::Strand& strand : graph_.strands) {
      const bool is_level = (strand.flat & clock_bit) != 0,
                 is_overlap = strand.label.kind == contact::Label::Kind::overlap;
      const bool falls = intersect::falling_along(graph_, strand, clock_bit) != 0,
                 touches = is_contact(strand);
      const std::size_t early = falls ? strand.to : strand.from, late = falls ? strand.from : strand.to;
      for (const std::size_t node : {early, late}) {
        has_strand_[node] = true;
        Junction& junction = junctions_[vertex_of_[node]];
        junction.is_on_contact = junction.is_on_contact || touches;
        junction.is_in_overlap = junction.is_in_overlap || is_overlap;
      }
      if (!is_level) count(early, late, is_overlap);
      // A knot line inside an overlap is nothing that a section meets.
      if (is_overlap && strand.overlapping_sides != 1) continue;
      ++(is_level ? junctions_[vertex_of_[early]].level : junctions_[vertex_of_[early]].rising);
      ++(is_level ? junctions_[vertex_of_[late]].level : junctions_[vertex_of_[late]].falling);
      if (is_level) sections_.union_set(moment_of_[early], moment_of_[late]);
    }
  }

  /// An end of the sections that stands still is a point of each of them.
  void gather_poles() {
    std::map<std::pair<std::size_t, Rational>, std::array<std::size_t, 2>> poles;
    for (std::size_t index = 0; index < graph_.nodes.size(); ++index) {
      const Node& node = graph_.nodes[index];
      if (!node.pair->exact || (node.faces & node.pair->exact->poles() & range_faces) == 0 ||
          (node.faces & time_faces) == 0)
        continue;
      poles[{vertex_of_[index], span_of(node).lo}][(node.faces & bit(6)) != 0 ? 0 : 1] = index;
    }
    for (const auto& [key, ends] : poles) count(ends[0], ends[1], false);
  }

  /// An overlap is connected, so it meets every section between two of its points.
  void add_bridge(std::size_t from, std::size_t to) {
    const auto time_of = [&](std::size_t node) { return (*graph_.nodes[node].site.exact())[time_axis]; };
    const int order = time_of(from)->compare(*time_of(to));
    if (order != 0) count(order < 0 ? from : to, order < 0 ? to : from, true);
    for (const std::size_t node : {from, to})
      junctions_[vertex_of_[node]].is_on_contact = junctions_[vertex_of_[node]].is_in_overlap = true;
  }

  /// Requires a vertex on no curve of contact.
  bool is_tangent(const Junction& junction) {
    if (junction.degree() > 2 || (junction.degree() < 2 && junction.free == 0)) return true;
    // The time has an extreme value, perhaps on a crease.
    if (junction.degree() == 2 && junction.rising != 1) return true;
    return std::ranges::any_of(junction.nodes, [&](std::size_t index) {
      const Node& node = graph_.nodes[index];
      const bool is_stationary = (node.turning & clock_bit) != 0;
      const bool is_on_pole = node.pair->exact && (node.faces & node.pair->exact->poles()) != 0;
      // Only the branches tell from which side a pole is approached.
      if (is_on_pole && !has_strand_[index] && junction.degree() > 0) return false;
      // The tracer has found every point at which the time is stationary.
      return (node.site.exact() != nullptr || is_stationary) &&
             touch_.at(*node.pair, node.site, is_stationary || (node.is_singular && !is_on_pole));
    });
  }

  /// Moves the end of a branch that was cut on to the time that it tends to.
  void run_to_infinity(std::size_t vertex) {
    for (const std::size_t index : junctions_[vertex].nodes) {
      const Node& node = graph_.nodes[index];
      Moment& moment = moment_at(index);
      if (moment.points == 0 || moment.entry || (node.faces & time_faces) != 0) continue;
      const int heading = moment.points < 0 ? 1 : -1;
      const IntPoly& times = cut_->asymptotes[scene_.piece(*node.pair, 0).patch].at(node.pair->pieces[1]);
      std::vector<contact::NumberPtr> roots = contact::unit_roots(times, scene_.budget());
      if (heading < 0) std::ranges::reverse(roots);
      const auto is_ahead = [&](const contact::NumberPtr& root) {
        const intersect::Site limit(contact::Point{root, root, root, root});
        while (apparent_order(limit, node.site, time_axis) == 0) {
          if (!sharpen_coarser(limit, node.site)) throw Undecided("a branch is too close to its asymptote");
        }
        return apparent_order(limit, node.site, time_axis) == heading;
      };
      const auto next = std::ranges::find_if(roots, is_ahead);
      if (next == roots.end()) throw std::logic_error("a branch runs to infinity without an asymptote");
      moment.site = intersect::Site(contact::Point{*next, *next, *next, *next});
      moment.entry = {{}, Critical::Kind::boundary, vertex, Border::infinity};
    }
  }

  void classify(std::size_t vertex, Findings& findings) {
    const Junction& junction = junctions_[vertex];
    if (cut_ != nullptr && (junction.free & range_faces) != 0) {
      // Where a seam joins two rulings that were cut at different places, the line goes on.
      (junction.degree() < 2 || junction.is_in_overlap ? findings.at_infinity : findings.on_cut)
          .push_back(vertex);
      if (junction.degree() < 2 && junction.level == 0) run_to_infinity(vertex);
      if (junction.level == 0) return;
    }
    if (junction.is_in_overlap && junction.degree() == 0) return;
    const Mask free = cut_ != nullptr ? junction.free & ~range_faces : junction.free;
    const Border border = (free & contact::faces_on(0)) != 0 ? Border::surface
                          : (free & range_faces) != 0        ? Border::range
                          : free != 0                        ? Border::time
                                                             : Border::none;
    const bool touches = junction.is_on_contact || is_tangent(junction);
    const auto list = [&](std::size_t node) {
      moment_at(node).entry = {{},
                               touches ? Critical::Kind::tangent : Critical::Kind::boundary,
                               vertex,
                               touches ? Border::none : border,
                               !junction.is_on_contact};
    };
    const std::size_t shown =
        *std::ranges::max_element(junction.nodes, {}, [&](std::size_t node) { return has_strand_[node]; });
    if (junction.level > 0) {
      // One entry stands for a connected part of a section.
      if (listed_sections_.insert(sections_.find_set(moment_of_[shown])).second) list(shown);
    } else if (junction.is_on_contact
                   ? junction.rising != 1 || junction.falling != 1
                   : touches || (free != 0 && (junction.degree() != 2 || !runs_along_border(junction)))) {
      list(shown);
    }
  }

  [[nodiscard]] bool runs_along_border(const Junction& junction) const {
    return std::ranges::count_if(graph_.strands, [&](const intersect::Strand& strand) {
             return strand.faces != 0 && !strand.has_twins &&
                    (vertex_of_[strand.from] == vertex_of_[junction.nodes[0]] ||
                     vertex_of_[strand.to] == vertex_of_[junction.nodes[0]]);
           }) == 2;
  }

  const intersect::Scene& scene_;
  const intersect::Graph& graph_;
  const std::vector<std::size_t>& vertex_of_;
  const Cut* cut_;
  Touch touch_;
  std::vector<Junction> junctions_;
  std::vector<bool> has_strand_;
  /// The nodes of one vertex may have several times, as on the seam.
  std::vector<std::size_t> moment_of_;
  std::map<std::size_t, Moment> moments_;
  /// The moments that a seam, or strands within one section, connect.
  boost::disjoint_sets_with_storage<> sections_;
  std::set<std::size_t> listed_sections_;
};

}  // namespace

Findings find_critical(const intersect::Analysis& analysis, const RationalInterval& time, const Cut* cut,
                       long bits) {
  return Finder(analysis, cut).run(time, bits);
}

}  // namespace verisect::sweep
