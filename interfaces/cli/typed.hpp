// Equations on the command line, in place of a file.
#pragma once

#include <string>
#include <vector>

#include "interfaces/cli/command.hpp"
#include "interfaces/formats/formats.hpp"

namespace verisect::cli {

/// Appends --box and --variables. They write to `typed`, which must outlive them.
void add_typed_flags(std::vector<Flag>& flags, formats::TypedProblem& typed);

/// Whether the arguments are equations: the first names no file, and has an operator or comes with one of the
/// flags. Throws UsageError if they are not, but are more than one or come with the flags.
[[nodiscard]] bool are_equations(const std::vector<std::string>& arguments,
                                 const formats::TypedProblem& flags);

}  // namespace verisect::cli
