// Whether two surfaces cross or touch along an edge (proofs/contact.md, "Crossing and touching").
#include <algorithm>

#include "certified/contact/contact.hpp"
#include "certified/contact/vectors.hpp"

namespace verisect::contact {
namespace {

using Kind = Label::Kind;

/// The enclosures do not decide a sign.
class Unclear : public std::exception {};

template <class T>
int strict_sign(const T& x) {
  if (x.sign() == 0) throw Unclear();
  return x.sign();
}

/// The section of both surfaces across the edge, at its sample: each leaves the edge in half-sheets.
template <class Arithmetic>
class Section {
 public:
  Section(const Arithmetic& arithmetic, const std::vector<Copy>& copies) : arithmetic_(arithmetic) {
    for (const Copy& copy : copies) views_.push_back(view_of(copy));
    const View& first = views_[0];
    tangent_ = first.jets[first.source].along(first.slope[1], -first.slope[0]);
    if (!is_not_zero(tangent_)) throw Unclear();
    for (const View& view : views_) {
      for (int surface = 0; surface < 2; ++surface) add_halves(view, surface);
    }
  }

  [[nodiscard]] Label label() const {
    bool is_tangent = false;
    for (const View& view : views_) is_tangent = is_tangent_in(view) || is_tangent;
    if (halves_[0].size() == 1 || halves_[1].size() == 1) return {Kind::border, is_tangent};
    if (halves_[0].size() > 2 || halves_[1].size() > 2) return {Kind::singular, is_tangent};
    return {is_left(halves_[0][0]) != is_left(halves_[0][1]) ? Kind::crossing : Kind::touching, is_tangent};
  }

 private:
  using T = typename Arithmetic::T;
  /// A patch, the face of it that the edge lies in, if any, and the sample's place on it.
  struct Sheet {
    const Patch* patch = nullptr;
    Mask faces = 0;
    const Point* sample = nullptr;
    int surface = 0;

    bool operator==(const Sheet& other) const {
      return patch == other.patch && faces == other.faces && are_equal_on(surface, *sample, *other.sample);
    }
  };

  struct View {
    const Component* component = nullptr;
    int source = 0;
    bool has_equation = false;
    std::array<T, 4> parameters;
    std::array<Sheet, 2> sheets;
    std::array<Jet<T>, 2> jets;
    std::array<Vector3<T>, 2> normals;
    /// The source lies this way from the target where the gap is positive.
    Vector3<T> across;
    /// The gradient of the plane curve.
    std::array<T, 2> slope;
  };

  struct Half {
    Sheet sheet;
    Vector3<T> direction;
  };

  [[nodiscard]] View view_of(const Copy& copy) const {
    const Strand& strand = copy.graph->strands[copy.strand];
    View view;
    view.component = strand.branch->component.get();
    const auto& lifting = static_cast<const PatchLifting&>(*view.component->lifting);
    view.has_equation = lifting.implicit() != nullptr;
    view.source = lifting.source();
    for (int j = 0; j < 4; ++j) view.parameters[j] = arithmetic_.of(*copy.sample[j]);
    for (int surface = 0; surface < 2; ++surface) {
      const Patch& patch = lifting.patch(surface);
      view.sheets[surface] = {&patch, strand.faces & faces_on(surface), &copy.sample, surface};
      if (patch.is_implicit()) continue;
      const std::optional<Jet<T>> jet = jet_over(patch, parameters_at(arithmetic_, copy.sample, surface));
      if (!jet) throw Unclear();
      view.jets[surface] = *jet;
      view.normals[surface] = jet->normal();
    }
    if (view.has_equation) {
      view.across = gradient_over(arithmetic_, *lifting.implicit(), view.jets[view.source].position);
    } else {
      const auto& across = lifting.across();
      const auto values =
          Family{MultiPoly(across[0]), MultiPoly(across[1]), MultiPoly(across[2])}.at(view.parameters);
      view.across = {values[0], values[1], values[2]};
    }
    if (lifting.patch(lifting.target()).is_implicit()) view.normals[lifting.target()] = view.across;
    const MultiPoly& curve = view.component->curve;
    const auto slope =
        Family{curve.derivative(2 * view.source), curve.derivative(2 * view.source + 1)}.at(view.parameters);
    view.slope = {slope[0], slope[1]};
    return view;
  }

  void add_halves(const View& view, int surface) {
    const Sheet& sheet = view.sheets[surface];
    std::vector<Half>& halves = halves_[surface];
    if (std::ranges::find(halves, sheet, &Half::sheet) != halves.end()) return;
    if (!is_not_zero(view.normals[surface])) throw Unclear();
    if (sheet.faces == 0) {
      halves.push_back({sheet, cross(view.normals[surface], tangent_)});
      halves.push_back({sheet, negated(halves.back().direction)});
    }
    each_face(sheet.faces, [&](int face) {
      const auto inward = [&](int axis) {
        const int slope = face >= 8 ? -1 : face % 4 / 2 != axis ? 0 : 1 - 2 * (face % 2);
        return arithmetic_.between(slope, slope);
      };
      halves.push_back({sheet, view.jets[surface].along(inward(0), inward(1))});
    });
  }

  /// Where the equation is smooth, the surfaces are tangent just along a repeated factor.
  [[nodiscard]] static bool is_tangent_in(const View& view) {
    if (view.component->order == 1 || is_not_zero(cross(view.normals[0], view.normals[1]))) return false;
    if (view.has_equation && !is_not_zero(view.across)) throw Unclear();
    return true;
  }

  /// The sine and cosine of the angle about the edge, from one direction to another, up to positive factors.
  [[nodiscard]] T sine(const Vector3<T>& from, const Vector3<T>& to) const {
    return dot(cross(tangent_, from), to);
  }
  [[nodiscard]] T cosine(const Vector3<T>& from, const Vector3<T>& to) const {
    return dot(cross(tangent_, from), cross(tangent_, to));
  }

  /// The way that a half of a turns from a half of b that it is tangent to: the sign of the gap beside the
  /// edge.
  [[nodiscard]] int turn_of_tangent(const Half& a, const Half& b) const {
    const auto view = std::ranges::find(views_, std::array{a.sheet, b.sheet}, &View::sheets);
    if (view == views_.end() || !is_tangent_in(*view)) throw Unclear();
    const Vector3<T>&own = (view->source == 0 ? a : b).direction,
          &other = (view->source == 0 ? b : a).direction;
    int sign = strict_sign(Family{view->component->cofactor}.at(view->parameters)[0]);
    if (view->component->order % 2 == 1)
      sign *= strict_sign(cosine(view->jets[view->source].along(view->slope[0], view->slope[1]), own));
    const Vector3<T>& normal = view->normals[1 - view->source];
    sign *= strict_sign(dot(view->across, normal)) * strict_sign(sine(other, normal));
    return view->source == 0 ? sign : -sign;
  }

  /// Whether a half of a lies in the angle from the first half of b on to the second.
  [[nodiscard]] bool is_left(const Half& a) const {
    std::array<int, 2> turns{};
    std::array<bool, 2> is_aligned{};
    for (int k = 0; k < 2; ++k) {
      const Half& b = halves_[1][k];
      turns[k] = sine(b.direction, a.direction).sign();
      is_aligned[k] = turns[k] == 0 && strict_sign(cosine(b.direction, a.direction)) > 0;
      if (is_aligned[k]) turns[k] = turn_of_tangent(a, b);
    }
    const bool is_past_first = turns[0] > 0, is_before_second = turns[1] < 0;
    if (is_aligned[0] && is_aligned[1]) throw Unclear();
    if (turns[0] == 0 && turns[1] == 0) throw Unclear();
    if (is_aligned[0] || turns[1] == 0) return is_past_first;
    if (is_aligned[1] || turns[0] == 0) return is_before_second;
    if (is_past_first == is_before_second) return is_past_first;
    // It lies in the wider of the two angles.
    return strict_sign(sine(halves_[1][0].direction, halves_[1][1].direction)) < 0;
  }

  Arithmetic arithmetic_;
  std::vector<View> views_;
  Vector3<T> tangent_;
  std::array<std::vector<Half>, 2> halves_;
};

template <class Arithmetic>
std::optional<Label> label_in(const Arithmetic& arithmetic, const std::vector<Copy>& copies) {
  try {
    return Section<Arithmetic>(arithmetic, copies).label();
  } catch (const Unclear&) {
    return std::nullopt;
  }
}

/// Sections have no parameters to order the half-sheets by, so only a plain crossing is named.
Label label_between_sections(const std::vector<Copy>& copies) {
  const auto strand_of = [](const Copy& copy) -> const Strand& { return copy.graph->strands[copy.strand]; };
  const bool is_tangent = std::ranges::any_of(copies, [&](const Copy& copy) {
    return strand_of(copy).branch->component->lifting->is_singular_at(copy.sample);
  });
  return {is_tangent || strand_of(copies[0]).faces != 0 ? Kind::singular : Kind::crossing, is_tangent};
}

}  // namespace

Label label_of(const std::vector<Copy>& copies) {
  for (const Copy& copy : copies) {
    if (copy.graph->strands[copy.strand].bounds_overlap) return {Kind::overlap, true};
  }
  if (copies[0].graph->patches[1]->sections() != nullptr) return label_between_sections(copies);
  std::optional<Label> label = label_in(InDoubles(), copies);
  for (long bits = 256; !label && bits <= 4096; bits *= 4) label = label_in(InMpfr{bits}, copies);
  return label.value_or(Label{Kind::singular, false});
}

}  // namespace verisect::contact
