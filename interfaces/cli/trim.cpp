// verisect trim
#include <fmt/core.h>

#include <cstdio>
#include <map>
#include <memory>
#include <sstream>

#include "interfaces/cli/job.hpp"
#include "interfaces/formats/trimmed.hpp"

namespace verisect::cli {
namespace {

using Files = std::vector<std::string>;
using trimming::Boolean;
using trimming::Selection;

struct TrimSettings {
  JobSettings job;
  trimming::Options options;
  std::optional<std::string> mesh;
  std::optional<std::string> svg;
};

/// Returns whether `item` names any faces.
bool add_faces(const std::string& item, Selection& keep) {
  if (!item.starts_with('a') && !item.starts_with('b')) return false;
  Selection::Faces& faces = keep.faces[item[0] == 'a' ? 0 : 1];
  if (item.size() == 1) {
    faces.all = true;
    return true;
  }
  const std::string which = item[1] == ':' ? item.substr(2) : "";
  using enum trimming::Side;
  const std::map<std::string, trimming::Side> sides{{"front", front}, {"outside", front},
                                                    {"back", back},   {"inside", back},
                                                    {"same", same},   {"opposite", opposite}};
  if (sides.contains(which)) {
    faces.sides.push_back(sides.at(which));
  } else if (!which.empty() && which.find_first_not_of("0123456789") == std::string::npos) {
    faces.numbers.push_back(integer_between(which, 0, 1'000'000'000));
  } else {
    return false;
  }
  return true;
}

Selection selection_named(const std::string& text) {
  if (text == "all") return {};
  if (text == "union") return {.boolean = Boolean::unite};
  if (text == "intersection") return {.boolean = Boolean::intersect};
  if (text == "difference") return {.boolean = Boolean::subtract};
  Selection keep;
  keep.faces = {};
  std::istringstream items(text + ',');
  for (std::string item; std::getline(items >> std::ws, item, ',');) {
    if (!add_faces(item, keep))
      throw std::invalid_argument(fmt::format(
          R"(expected all, union, intersection, difference, or faces such as a:front,b:2, not "{}")", item));
  }
  return keep;
}

trimming::Result trim_file(const formats::ProblemFile& file, const trimming::Options& options) {
  try {
    return trimming::trim(std::get<intersect::Problem>(file.problem), options);
  } catch (const InvalidProblem& invalid) {
    const std::string place = invalid.place() == "polyline" ? "tolerance" : invalid.place();
    if (place == "tolerance" || place == "keep" || place == "exact-seam")
      throw UsageError(fmt::format("--{}: {}", place, invalid.cause()));
    throw file.locate(invalid);
  }
}

ExitStatus run_trim(const TrimSettings& settings, const Files& files) {
  const auto format = settings.mesh ? formats::mesh_format_of(*settings.mesh) : std::nullopt;
  if (settings.mesh && !format) throw UsageError("--mesh: the name must end in .obj, .ply or .stl");
  const auto mesh = output_file("--mesh", settings.mesh, files);
  const auto picture = output_file("--svg", settings.svg, files);
  const auto certificate = output_file("--certificate", settings.job.certificate, files);

  trimming::Options options = settings.options;
  options.bits = settings.job.bits;
  options.limits = settings.job.limits;
  options.certify = certificate.has_value();
  const trimming::Result result = trim_file(read_surfaces(files, settings.job.numbers), options);

  const bool writes_mesh = mesh && format && result.status == Status::certified;
  formats::MeshFile written;
  try {
    if (writes_mesh) written = formats::mesh_file(result, *format);
  } catch (const std::range_error& error) {
    throw UsageError(fmt::format("--mesh: {}", error.what()));
  }
  print(settings.job.json ? formats::result_json(result, written.losses) : formats::report(result));
  for (const std::string& loss : written.losses) fmt::print(stderr, "verisect: warning: {}\n", loss);
  if (certificate) certificate->write(formats::certificate_json(result.intersection));
  if (writes_mesh) mesh->write(written.content);
  if (picture) picture->write(formats::svg_picture(result, title_of(files)));
  return exit_status(result.status);
}

}  // namespace

Command trim_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<TrimSettings>();
  std::vector<Flag> flags = job_flags(settings->job);
  flags.push_back({"--keep", "WHAT",
                   "all (default), union, intersection, difference, or faces such as a:front,b:2",
                   [settings](Text text) { settings->options.keep = selection_named(text); }});
  flags.push_back({"--tolerance", "T",
                   "Keep meshes and trim curves this close (default: by the smaller surface's size)",
                   [settings](Text text) { settings->options.tolerance = positive_number(text); }});
  flags.push_back({"--mesh", "FILE", "Write the kept faces as .obj, .ply or .stl",
                   [settings](Text text) { settings->mesh = text; }});
  flags.push_back({"--exact-seam", "",
                   "Perturb two polynomial patches so that they share their trim curves identically",
                   [settings](Text) { settings->options.exact_seam = true; }});
  flags.push_back({"--svg", "FILE", "Draw the kept faces", [settings](Text text) { settings->svg = text; }});
  return {.name = "trim",
          .help = "Cut two surfaces along their intersection into faces, trim curves and watertight meshes",
          .files_help = "An intersect problem in JSON, or two surfaces in JSON or .bpt; - is standard input",
          .most_files = 2,
          .flags = std::move(flags),
          .run = [settings](const Files& files) { return run_trim(*settings, files); }};
}

}  // namespace verisect::cli
