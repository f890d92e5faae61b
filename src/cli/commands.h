// The subcommands. Each returns the exit status.
#pragma once

#include <string>

namespace paneless::cli {

int info(bool as_json);
int doctor(const std::string& vendor_file);

}  // namespace paneless::cli
