// The file that tells libglvnd of Paneless. Failures are thrown.
#pragma once

#include <filesystem>
#include <string>

namespace paneless::cli {

std::filesystem::path program_folder();

// That of the build folder or the bundle that this program is in, or else the installed one.
std::string find_vendor_file();
// A relative path counts from the file's folder, and a bare name is left to the dynamic linker.
std::string library_named_by(const std::string& vendor_file);
// The path of libEGL. Fails unless it loads the library of this file, which must be the selected one.
std::string glvnd_that_loads(const std::string& vendor_file);

}  // namespace paneless::cli
