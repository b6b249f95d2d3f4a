// Parses the command line, runs one command, and turns its failures into exit statuses.
#include <CLI/CLI.hpp>
#include <iostream>
#include <new>

#include "interfaces/cli/command.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::cli {
namespace {

void add_flag(CLI::App& parser, const Flag& flag) {
  const auto set = [&flag](const std::string& text) {
    try {
      flag.set(text);
    } catch (const std::invalid_argument& error) {
      throw UsageError(flag.name + ": " + error.what());
    }
  };
  if (flag.value_name.empty()) {
    parser.add_flag_callback(flag.name, [set] { set(""); }, flag.help);
  } else {
    // Values stay text for the flag to read, as CLI11 would take 010 for 8.
    parser.add_option_function<std::string>(flag.name, set, flag.help)->type_name(flag.value_name);
  }
}

ExitStatus run(int argc, char** argv) {
  const std::vector<Command> commands{solve_command(), intersect_command()};
  CLI::App program("Certified surface intersection and polynomial solving, in exact arithmetic.", "verisect");
  program.set_version_flag("--version", "verisect " VERISECT_VERSION);
  program.footer("Exit status: 0 certified, 2 bad input or usage, 3 undecided.");
  program.require_subcommand(0, 1);
  program.get_formatter()->column_width(28);
  std::vector<std::string> files;
  for (const Command& command : commands) {
    CLI::App& parser = *program.add_subcommand(command.name, command.help);
    parser.add_option("FILE", files, command.files_help)->required()->type_name("");
    for (const Flag& flag : command.flags) add_flag(parser, flag);
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {
    program.exit(request);
    return ExitStatus::certified;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  for (const Command& command : commands) {
    if (!program.got_subcommand(command.name)) continue;
    if (std::ssize(files) <= command.most_files) return command.run(files);
    throw UsageError("too many files for " + command.name + ", from \"" + files[command.most_files] +
                     "\" on");
  }
  throw UsageError("a command is required");
}

ExitStatus run_reporting_failures(int argc, char** argv) {
  try {
    return run(argc, argv);
  } catch (const UsageError& error) {
    std::cerr << "verisect: " << formats::printable(error.what()) << "\nSee `verisect --help`.\n";
    return ExitStatus::bad_input;
  } catch (const formats::FileError& error) {
    std::cerr << "verisect: " << error.what() << '\n';
    return ExitStatus::bad_input;
  } catch (const std::bad_alloc&) {
    std::cerr << "verisect: undecided: out of memory\n";
    return ExitStatus::undecided;
  } catch (const std::exception& error) {
    std::cerr << "verisect: internal error: " << formats::printable(error.what()) << '\n';
    return ExitStatus::internal_error;
  }
}

}  // namespace
}  // namespace verisect::cli

int main(int argc, char** argv) {
  return static_cast<int>(verisect::cli::run_reporting_failures(argc, argv));
}
