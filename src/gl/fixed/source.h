// The GLSL that a key stands for.
#pragma once

#include <set>
#include <string>

#include "gl/fixed/key.h"
#include "gl/fixed/values.h"

namespace paneless::gl {

// The inputs that are named by this and a number read that part of the material.
constexpr std::string_view kMaterialPrefix = "material";

// One stage, as it is being written.
class StageSource {
 public:
  // In the text of these two, `#` stands for `index`. `$name` or `$name3` is a row of the table of values,
  // which is then declared as a uniform.
  void declare(std::string_view text, uint32_t index = 0) { expand(text, index, declarations_); }
  void add(std::string_view text, uint32_t index = 0) { expand(text, index, body_); }
  // Those that GLSL has no built-in for.
  void declare_varyings(const VaryingKey& key, std::string_view direction);

  std::string text() const;

 private:
  void expand(std::string_view text, uint32_t index, std::string& out);

  std::string declarations_;
  std::string body_;
  std::set<std::string> uniforms_;
};

std::string vertex_source(const VaryingKey& varyings, const VertexKey& key);
std::string fragment_source(const VaryingKey& varyings, const FragmentKey& key);

}  // namespace paneless::gl
