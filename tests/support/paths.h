// Defined by the build.
#pragma once

namespace paneless::test {

const char* built_vendor_file();
const char* layer_settings_file();
const char* tests_folder();

}  // namespace paneless::test
