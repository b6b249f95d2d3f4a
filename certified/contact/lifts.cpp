// Sweeps a plane curve together with the projections of its lifts (proofs/contact.md, "The sweep").
#include <algorithm>

#include "certified/contact/graph.hpp"
#include "kernel/algebra/square_net.hpp"

namespace verisect::contact {
namespace {

/// The values of all projections over one abscissa, each found when it is first needed.
class Fibres {
 public:
  Fibres(const Component& component, NumberPtr x, NumberPtr zero)
      : component_(component),
        x_(std::move(x)),
        zero_(std::move(zero)),
        values_(component.projections.size()) {}

  const std::vector<NumberPtr>& of(int projection) {
    if (!values_[projection]) values_[projection] = component_.projections[projection]->over(x_);
    return *values_[projection];
  }
  [[nodiscard]] Point point(const Picks& picks) {
    Point point{zero_, zero_, zero_, zero_};
    point[component_.abscissa] = x_;
    for (int j = 0; j < 4; ++j) {
      if (picks[j].projection >= 0) point[j] = of(picks[j].projection).at(picks[j].index);
    }
    return point;
  }

 private:
  const Component& component_;
  NumberPtr x_;
  NumberPtr zero_;
  std::vector<std::optional<std::vector<NumberPtr>>> values_;
};

/// A solution over one strip.
struct Arc {
  std::shared_ptr<const Component> component;
  std::size_t strip = 0;
  Picks picks;
  Mask faces = 0;
  Mask flat = 0;
  std::array<std::size_t, 2> ends{};
};

class Sweep {
 public:
  Sweep(Graph& graph, const std::shared_ptr<Lifting>& lifting, const Factor& factor, std::vector<Arc>& arcs)
      : graph_(graph),
        lifting_(*lifting),
        budget_(lifting->budget()),
        zero_(make_number(0, budget_)),
        component_(std::make_shared<Component>(
            Component{lifting, factor.curve, factor.cofactor, factor.order, 0, {}, {}})),
        arcs_(arcs) {
    const Plane axes = axes_of(factor.curve, lifting_.plane());
    component_->abscissa = x_ = axes[0];
    ordinate_ = axes[1];
  }

  /// False if the curve has no lift in the cube.
  bool project() {
    if (!add_projection(component_->curve, ordinate_, 0)) return false;
    for (int axis = 0; axis < lifting_.carried().size(); ++axis) {
      const int parameter = lifting_.carried()[axis];
      norms_[axis] = lifting_.norm(component_->curve, parameter);
      bool any = false;
      for (int k = 0; k < std::ssize(norms_[axis].factors); ++k) {
        const MultiPoly& factor = norms_[axis].factors[k];
        if (!has_no_zero(factor, {x_, parameter})) any |= add_projection(factor, parameter, k);
      }
      if (!any) return false;
    }
    return true;
  }

  /// Returns the nodes that lie over the curve.
  std::vector<std::size_t> run(const std::vector<Factor>& all) {
    find_columns(all);
    const std::vector<NumberPtr>& columns = component_->columns;
    const std::size_t first_arc = arcs_.size();
    for (std::size_t strip = 0; strip + 1 < columns.size(); ++strip) sample(strip);
    for (std::size_t column = 0; column < columns.size(); ++column) {
      budget_.poll();
      Fibres fibres(*component_, columns[column], zero_);
      for (std::size_t k = first_arc; k < arcs_.size(); ++k) {
        for (const int end : {0, 1}) {
          if (arcs_[k].strip + end == column) arcs_[k].ends[end] = end_of(arcs_[k], column, end, fibres);
        }
      }
      if (is_own_column(column)) find_lone_points(column, fibres);
    }
    return std::move(nodes_);
  }

 private:
  [[nodiscard]] const Projection& projection(int index) const { return *component_->projections[index]; }
  [[nodiscard]] int projections() const { return static_cast<int>(component_->projections.size()); }

  bool add_projection(const MultiPoly& relation, int axis, int factor) {
    auto made = std::make_shared<Projection>(relation, x_, axis, budget_);
    if (made->is_empty()) return false;
    component_->projections.push_back(std::move(made));
    factor_of_.push_back(factor);
    return true;
  }

  /// The abscissae at which two relations may hold with one value of `y`.
  void add_crossings(const MultiPoly& a, const MultiPoly& b, int y) {
    const MultiPoly common = b.degree(y) == 0 ? b : resultant(a, b, y, budget_);
    // Relations that coincide cross only where one crosses itself, at one of its own columns.
    if (common.is_zero()) return;
    for (const NumberPtr& root : unit_roots(common.univariate(x_), budget_))
      insert_sorted(component_->columns, root);
  }

  void add_hypotenuse_crossings(int surface) {
    const int face = face_of(surface, surface::Piece::hypotenuse), first = along(face);
    const MultiPoly rest = MultiPoly(Integer(1)) - MultiPoly::variable(first);
    for (int i = 0; i < projections(); ++i) {
      if (projection(i).axis() / 2 != surface) continue;
      if (x_ / 2 == surface)
        add_crossings(projection(i).relation(), face_equation(face), projection(i).axis());
      for (int k = 0; k < projections() && projection(i).axis() == first; ++k) {
        if (projection(k).axis() != first + 1) continue;
        const MultiPoly& second = projection(k).relation();
        add_crossings(projection(i).relation(),
                      second.substituted(first + 1, rest, MultiPoly(Integer(1)), second.degree(first + 1)),
                      first);
      }
    }
  }

  void find_columns(const std::vector<Factor>& all) {
    std::vector<NumberPtr>& columns = component_->columns = {zero_, make_number(1, budget_)};
    std::vector<std::tuple<const Number*, int, const Projection::Column*>> owners;
    for (int k = 0; k < projections(); ++k) {
      for (const Projection::Column& column : projection(k).columns())
        owners.emplace_back(columns[insert_sorted(columns, column.x)].get(), k, &column);
      for (int other = 1; other < k; ++other) {
        if (projection(other).axis() == projection(k).axis())
          add_crossings(projection(k).relation(), projection(other).relation(), projection(k).axis());
      }
    }
    for (const Factor& other : all) {
      if (other.curve != component_->curve) add_crossings(component_->curve, other.curve, ordinate_);
    }
    for (int surface = 0; surface < 2; ++surface) {
      if (lifting_.patch(surface).is_triangle()) add_hypotenuse_crossings(surface);
    }
    own_.assign(columns.size(), std::vector<const Projection::Column*>(projections()));
    for (const auto& [x, k, column] : owners)
      own_[std::ranges::find(columns, x, &NumberPtr::get) - columns.begin()][k] = column;
  }

  /// Elsewhere all values are simple and inside the cube, so every solution goes on to both sides.
  [[nodiscard]] bool is_own_column(std::size_t column) const {
    return column == 0 || column + 1 == own_.size() || lifting_.patch(0).is_triangle() ||
           lifting_.patch(1).is_triangle() ||
           std::ranges::any_of(own_[column], [](const auto* own) { return own != nullptr; });
  }

  /// Calls `visit(picks)` for each choice of one value for each parameter.
  template <class Visit>
  void each_choice(Fibres& fibres, Visit visit) {
    std::array<std::vector<Pick>, 4> options;
    for (int k = 0; k < projections() && (k == 0 || !options[ordinate_].empty()); ++k) {
      for (int index = 0; index < std::ssize(fibres.of(k)); ++index)
        options[projection(k).axis()].push_back({k, index});
    }
    std::array<int, 3> order{ordinate_};
    std::ranges::copy(lifting_.carried(), order.begin() + 1);
    Picks picks;
    const auto choose = [&](const auto& rest, int level) -> void {
      if (level > lifting_.carried().size()) return visit(picks);
      for (const Pick& pick : options[order[level]]) {
        picks[order[level]] = pick;
        rest(rest, level + 1);
      }
    };
    choose(choose, 0);
  }

  [[nodiscard]] bool holds_at(const Point& point, const Picks& picks) {
    std::array<int, 2> own{};
    for (int k = 0; k < lifting_.carried().size(); ++k)
      own[k] = factor_of_[picks[lifting_.carried()[k]].projection];
    return lifting_.holds_at(point, component_->curve, norms_, own);
  }

  /// Whether a point is on a collapsed side that is constant in some parameter. That is quick to tell.
  [[nodiscard]] bool is_on_pole(const Point& point) const {
    bool found = false;
    each_face(graph_.poles() & 0xFFU, [&](int face) {
      found = found || (point[face / 2]->is_point() && point[face / 2]->interval().lo == face % 2);
    });
    return found;
  }

  void sample(std::size_t strip) {
    budget_.poll();
    const std::vector<NumberPtr>& columns = component_->columns;
    Fibres fibres(*component_, make_number(rational_between(*columns[strip], *columns[strip + 1]), budget_),
                  zero_);
    each_choice(fibres, [&](const Picks& picks) {
      const Point point = fibres.point(picks);
      if (is_on_pole(point) || !holds_at(point, picks)) return;
      const std::optional<Mask> faces = graph_.faces_at(point);
      if (!faces || (*faces & graph_.poles()) != 0) return;
      Mask flat = 0;
      for (int j = 0; j < 4; ++j) {
        if (j != x_ && (picks[j].projection < 0 || projection(picks[j].projection).is_constant()))
          flat |= bit(j);
      }
      arcs_.push_back({component_, strip, picks, *faces, flat});
    });
  }

  std::size_t end_of(const Arc& arc, std::size_t column, int end, Fibres& fibres) {
    Picks picks = arc.picks;
    for (Pick& pick : picks) {
      const Projection::Column* own = pick.projection < 0 ? nullptr : own_[column][pick.projection];
      if (own != nullptr) pick.index = static_cast<int>(own->ends[1 - end].at(pick.index));
    }
    const Point point = fibres.point(picks);
    return add_node(point, graph_.faces_at(point).value(), column, picks);
  }

  void find_lone_points(std::size_t column, Fibres& fibres) {
    each_choice(fibres, [&](const Picks& picks) {
      const Point point = fibres.point(picks);
      if (is_on_pole(point)) return;
      const bool is_known = graph_.find(point).has_value();
      if (!is_known && !holds_at(point, picks)) return;
      if (const std::optional<Mask> faces = graph_.faces_at(point)) add_node(point, *faces, column, picks);
    });
  }

  std::size_t add_node(const Point& point, Mask faces, std::size_t column, const Picks& picks) {
    const std::size_t index = graph_.add(point, faces);
    if (std::ranges::find(nodes_, index) != nodes_.end()) return index;
    nodes_.push_back(index);
    Node& node = graph_.nodes[index];
    for (int j = 0; j < 4; ++j) {
      const Projection::Column* own = picks[j].projection < 0 ? nullptr : own_[column][picks[j].projection];
      if (own == nullptr) continue;
      const curve::Vertex& vertex = own->points.at(picks[j].index);
      if (vertex.horizontal || vertex.vertical || vertex.kind == curve::VertexKind::singular)
        node.may_turn = true;
      if (vertex.horizontal) node.turning |= bit(j);
      if (vertex.vertical && j == ordinate_) node.turning |= bit(x_);
      if (vertex.kind == curve::VertexKind::singular && j == ordinate_ && (faces & graph_.poles()) == 0)
        node.is_singular = node.is_singular || lifting_.is_singular_at(point);
    }
    return index;
  }

  Graph& graph_;
  Lifting& lifting_;
  const Budget& budget_;
  NumberPtr zero_;
  std::shared_ptr<Component> component_;
  std::vector<Arc>& arcs_;
  int x_ = 0;
  int ordinate_ = 1;
  std::array<Norm, 2> norms_;
  /// For each projection, its place among the factors of its norm.
  std::vector<int> factor_of_;
  /// For each column and projection, the projection's own column there, or null.
  std::vector<std::vector<const Projection::Column*>> own_;
  std::vector<std::size_t> nodes_;
};

Mask falling_along(const Graph& graph, const Arc& arc) {
  Mask falling = 0;
  for (int j = 0; j < 4; ++j) {
    if ((arc.flat & bit(j)) != 0) continue;
    Number &from = *graph.nodes[arc.ends[0]].point[j], &to = *graph.nodes[arc.ends[1]].point[j];
    int order = 0;
    for (long bits = 64; (order = from.apparent_order(to, bits)) == 0; bits *= 2) from.budget().poll();
    if (order > 0) falling |= bit(j);
  }
  return falling;
}

/// Chains arcs into strands, and drops the nodes from `first_node` on that they just pass through.
void chain(Graph& graph, const std::vector<Arc>& arcs, std::size_t first_node) {
  std::vector<std::array<std::vector<std::size_t>, 2>> touching(graph.nodes.size());
  std::vector<Mask> falling;
  for (std::size_t k = 0; k < arcs.size(); ++k) {
    falling.push_back(falling_along(graph, arcs[k]));
    for (const int end : {0, 1}) touching[arcs[k].ends[end]][end].push_back(k);
  }
  constexpr auto dropped = static_cast<std::size_t>(-1);
  std::vector<std::size_t> names(graph.nodes.size());
  std::vector<Node> kept;
  for (std::size_t index = 0; index < names.size(); ++index) {
    Node& node = graph.nodes[index];
    const auto& [leaving, arriving] = touching[index];
    bool passes = false;
    if (leaving.size() + arriving.size() == 2) {
      const std::size_t a = leaving.empty() ? arriving[1] : leaving[0],
                        b = arriving.empty() ? leaving[1] : arriving[0];
      const Mask reversed = leaving.size() == 1 ? falling[a] ^ falling[b] : ~(falling[a] ^ falling[b]);
      const bool is_one_curve = arcs[a].component == arcs[b].component && arcs[a].flat == arcs[b].flat;
      if (is_one_curve && !node.is_singular) node.turning |= reversed & ~arcs[a].flat & 0xFU;
      passes = is_one_curve && index >= first_node && !node.is_singular && node.turning == 0 &&
               !(node.may_turn && graph.patches[1]->is_swept()) && node.faces == arcs[a].faces &&
               node.faces == arcs[b].faces;
    }
    names[index] = passes ? dropped : kept.size();
    if (!passes) kept.push_back(std::move(node));
  }
  for (std::size_t k = 0; k < arcs.size(); ++k) {
    if (names[arcs[k].ends[0]] == dropped) continue;
    Branch branch{arcs[k].component, arcs[k].strip, {arcs[k].picks}};
    std::size_t end = arcs[k].ends[1];
    while (names[end] == dropped) {
      const Arc& next = arcs[touching[end][0][0]];
      branch.strips.push_back(next.picks);
      end = next.ends[1];
    }
    graph.strands.push_back({names[arcs[k].ends[0]], names[end],
                             std::make_shared<const Branch>(std::move(branch)), arcs[k].faces, arcs[k].flat,
                             falling[k]});
  }
  graph.nodes = std::move(kept);
}

}  // namespace

void add_lifts(Graph& graph, const std::shared_ptr<Lifting>& lifting, const std::vector<Factor>& factors) {
  const std::size_t first_node = graph.nodes.size();
  std::vector<Arc> arcs;
  std::vector<Sweep> sweeps;
  std::vector<Factor> live;
  for (const Factor& factor : factors) {
    Sweep sweep(graph, lifting, factor, arcs);
    if (!sweep.project()) continue;
    sweeps.push_back(std::move(sweep));
    live.push_back(factor);
  }
  std::vector<int> curves_through;
  for (std::size_t k = 0; k < sweeps.size(); ++k) {
    const std::vector<std::size_t> nodes = sweeps[k].run(factors);
    curves_through.resize(graph.nodes.size());
    for (const std::size_t index : nodes) {
      Node& node = graph.nodes[index];
      if (++curves_through[index] > 1 && !live[k].cofactor.is_zero() && (node.faces & graph.poles()) == 0)
        node.is_singular = true;
    }
  }
  chain(graph, arcs, first_node);
}

}  // namespace verisect::contact
