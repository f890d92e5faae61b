#pragma once

#include <string>

#include "shader/program.h"
#include "support/catch.h"

namespace paneless::shader {

using ProgramPointer = std::shared_ptr<const Program>;

// With every extension, and with images, storage blocks and counters in every stage.
Environment full_environment();
// Empty if the shader compiles.
std::string compile_error(Stage stage, const std::string& source, const Environment& = full_environment());

// What the compiler hands to the lowering, and a program binary of format 1 holds.
std::vector<uint32_t> unlowered(Stage stage, const std::string& source);

// For a context of OpenGL 4.6 whose device has transform feedback.
Environment desktop_environment();

// The shaders must compile.
using Sources = std::vector<std::pair<Stage, std::string>>;
LinkRequest request_for(const Sources& sources, const Environment& = full_environment());
LinkRequest request_for(const std::string& vertex, const std::string& fragment);
// Empty if the program links. Every module of one that does must be valid for Vulkan 1.3.
std::string link_error(const LinkRequest& request, const Environment& = full_environment());
// These must link.
ProgramPointer build(const LinkRequest& request, const Environment& = full_environment());
ProgramPointer build(const std::string& vertex, const std::string& fragment);
ProgramPointer build_compute(const std::string& source);

const Resource& named(const Resources& resources, const std::string& name);
std::string repeat(const std::string& text, size_t count);

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace paneless::shader
