// The GLSL ES 3.00 that a key stands for.
#pragma once

#include <map>
#include <string>

#include "gl/fixed/key.h"
#include "gl/fixed/values.h"

namespace paneless::gl {

// One stage, as it is being written.
class StageSource {
 public:
  struct Use {
    const FixedValue* value;
    uint32_t index;
  };

  // In the text of these two, `#` stands for `index`. `$name` or `$name3` is a row of the table of values,
  // which is then declared as a uniform.
  void declare(std::string_view text, uint32_t index = 0) { expand(text, index, declarations_); }
  void add(std::string_view text, uint32_t index = 0) { expand(text, index, body_); }
  void declare_varyings(const VaryingKey& key, std::string_view direction);

  std::string text() const;
  const std::map<std::string, Use>& uniforms() const { return uniforms_; }

 private:
  void expand(std::string_view text, uint32_t index, std::string& out);

  std::string declarations_;
  std::string body_;
  std::map<std::string, Use> uniforms_;
};

StageSource vertex_source(const VaryingKey& varyings, const VertexKey& key);
// Its samplers are named by this and their unit.
constexpr std::string_view kSamplerPrefix = "unit";
StageSource fragment_source(const VaryingKey& varyings, const FragmentKey& key);

}  // namespace paneless::gl
