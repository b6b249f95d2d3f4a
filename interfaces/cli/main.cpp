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

/// The arguments, last first as CLI11 wants them. A flag with many values gets them as one, since CLI11 would
/// take -inf for a flag, and an equation after the values for one more of them.
std::vector<std::string> gathered_arguments(const std::vector<Command>& commands, int argc, char** argv) {
  std::vector<std::string> arguments;
  for (int i = 1; i < argc; ++i) {
    std::string argument = argv[i];
    for (const Command& command : commands) {
      for (const Flag& flag : command.flags) {
        if (!flag.takes || flag.name != argument) continue;
        for (char joint = '='; i + 1 < argc && flag.takes(argv[i + 1]); joint = ' ')
          (argument += joint) += argv[++i];
      }
    }
    arguments.push_back(std::move(argument));
  }
  return {arguments.rbegin(), arguments.rend()};
}

ExitStatus run(int argc, char** argv) {
  const std::vector<Command> commands{solve_command(),  curve_command(), intersect_command(), sweep_command(),
                                      deform_command(), trim_command(),  check_command()};
  CLI::App program("Certified surface intersection and polynomial solving, in exact arithmetic.", "verisect");
  program.set_version_flag("--version", "verisect " VERISECT_VERSION);
  program.footer("Exit status: 0 certified, 1 certificate rejected, 2 bad input or usage, 3 undecided.");
  program.require_subcommand(0, 1);
  program.get_formatter()->column_width(28);
  std::vector<std::string> files;
  for (const Command& command : commands) {
    CLI::App& parser = *program.add_subcommand(command.name, command.help);
    parser.add_option("FILE", files, command.files_help)->required()->type_name("");
    for (const Flag& flag : command.flags) add_flag(parser, flag);
  }
  try {
    program.parse(gathered_arguments(commands, argc, argv));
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
