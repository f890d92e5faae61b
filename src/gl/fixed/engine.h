// Turns the fixed-function state into ordinary programs, for the stages that have no shader, and into the
// steps around all shaders.
#pragma once

#include <unordered_map>

#include "gl/fixed/key.h"
#include "gl/fixed/state_uniforms.h"

namespace paneless::gl {

class FixedEngine {
 public:
  // Brings shading() up to date with what is dirty, and marks Dirty::program if it changes.
  void choose(Context& gl, Figure figure, const gpu::RenderTarget& target);
  const Shading& shading() const { return shading_; }
  // Makes an executable of shading() read the state from this context's own uniforms.
  void adopt(Executable& executable) { uniforms_.adopt(executable, shading_, program_); }
  // Before each draw with that executable.
  void write_values(Context& gl, const DrawInputs& draw);

  bool has_vertex_stage() const { return key_.varyings.has_vertex_stage; }
  bool shaders_read_material() const { return uniforms_.shaders_read_material(); }
  // Whether its programs do these in place of the device.
  bool sizes_points() const { return has_vertex_stage(); }
  bool smooths_lines() const {
    return key_.varyings.figure == Figure::lines && key_.varyings.outline == VaryingKey::Outline::smooth;
  }

 private:
  // What a choice depends on, and no mark tells of.
  struct Situation {
    Figure figure;
    uint32_t arrays;
    gpu::PolygonMode polygon_mode;

    bool operator==(const Situation&) const = default;
  };

  bool suits_textures(Context& gl) const;
  void use_program(Context& gl, const FixedKey& key);

  std::unordered_map<FixedKey, std::shared_ptr<LinkedProgram>, BytewiseHash> programs_;
  FixedKey key_;
  LinkedProgram* program_ = nullptr;  // For the key. Null if no stage is fixed.
  std::optional<Situation> situation_;
  Shading shading_;
  bool steps_follow_textures_ = false;
  StateUniforms uniforms_;
};

}  // namespace paneless::gl
