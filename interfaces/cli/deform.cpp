// verisect deform
#include <memory>

#include "interfaces/cli/job.hpp"
#include "interfaces/formats/deformed.hpp"

namespace verisect::cli {
namespace {

constexpr long most_frames = 100'000;
/// Unless the user has chosen them.
constexpr long frames_in_picture = 8;

struct DeformSettings {
  JobSettings job;
  deform::Options options;
  long frames = 0;
  std::optional<std::string> svg;
};

ExitStatus run_deform(const DeformSettings& settings, const std::vector<std::string>& files) {
  const auto picture = output_file("--svg", settings.svg, files);
  const auto certificate = output_file("--certificate", settings.job.certificate, files);
  const formats::DeformFile file = formats::read_deform(files[0], settings.job.numbers);
  deform::Options options = settings.options;
  options.bits = settings.job.bits;
  options.certify = certificate.has_value();
  options.limits = settings.job.limits;
  const long frames =
      picture && settings.frames == 0 && options.frames.empty() ? frames_in_picture : settings.frames;
  const RationalInterval& time = file.problem.time;
  for (long k = 0; k < frames; ++k)
    options.frames.emplace_back(time.lo +
                                time.width() * (frames == 1 ? fraction(1, 2) : fraction(k, frames - 1)));
  const deform::Result result = run_located(file, [&] { return deform::deform(file.problem, options); });

  // The result goes first, so that a full disk loses only the files.
  print(settings.job.json ? formats::result_json(result) : formats::report(result, options.bits));
  if (certificate) certificate->write(formats::certificate_json(result));
  if (picture) picture->write(formats::svg_picture(file.problem, result, title_of(files)));
  return exit_status(result.status);
}

}  // namespace

Command deform_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<DeformSettings>();
  std::vector<Flag> flags = job_flags(settings->job);
  flags.push_back({"--history", "", "Say which components are born, merge, split and die",
                   [settings](Text) { settings->options.history = true; }});
  flags.push_back({"--frames", "N",
                   "Give the curves as polylines at N even times, from the first to the last",
                   [settings](Text text) { settings->frames = integer_between(text, 1, most_frames); }});
  flags.push_back(
      {"--at", "TIME", "Give them at this time, or at several with commas between", [settings](Text text) {
         for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 1) {
           end = text.find(',', start);
           settings->options.frames.push_back(formats::read_number(text.substr(start, end - start)));
         }
       }});
  flags.push_back({"--polyline", "TOLERANCE", "Keep the frames' chords about this close to the curve",
                   [settings](Text text) { settings->options.polyline_tolerance = positive_number(text); }});
  flags.push_back({"--svg", "FILE", "Draw the timeline and a strip of frames",
                   [settings](Text text) { settings->svg = text; }});
  return {.name = "deform",
          .help = "Prove when and how the intersection of two moving surfaces changes",
          .files_help = "A problem in JSON; - is standard input",
          .flags = std::move(flags),
          .run = [settings](const std::vector<std::string>& files) { return run_deform(*settings, files); }};
}

}  // namespace verisect::cli
