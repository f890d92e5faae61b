// Defined by the build.
#pragma once

namespace paneless::test {

const char* built_vendor_file();
// In the sources, unless PANELESS_TESTS_FOLDER names a copy, as it does in the kit.
const char* tests_folder();

}  // namespace paneless::test
