// What draws and dispatches need from textures.
#pragma once

#include "base/shader_abi.h"
#include "gl/texture/bindings.h"
#include "gpu/program/draw_state.h"
#include "shader/fixed_steps.h"

namespace paneless::gl {

class Context;
struct SamplerState;

// The GLSL type of a sampler or an image.
struct SamplerType {
  TextureType texture{};
  NumericType numeric{};
  bool shadow = false;
  bool fetched = false;  // The shader uses texelFetch on it, which always decodes sRGB.

  bool operator==(const SamplerType&) const = default;
};

// What a sampler of this type reads from the unit. An incomplete texture, or one that the type cannot read,
// gives (0, 0, 0, 1). May move the texture's levels into one image, and then marks the state that this
// dirties.
const gpu::Descriptor& sampled_texture(Context& gl, GLuint unit, SamplerType type);
// Likewise, for the texture itself. Null if it is incomplete.
const Texture* complete_texture(Context& gl, GLuint unit, SamplerType type);
// What a shader must do to its coordinates, for that descriptor to be read as GL would.
shader::Wrapping wrapping_of(Context& gl, GLuint unit, SamplerType type);
// That of the unit's sampler, or else the texture's own.
const SamplerState& sampler_state(const Context& gl, GLuint unit, const Texture& texture);
// What a complete texture is read as: GL_ALPHA, GL_LUMINANCE, GL_LUMINANCE_ALPHA, GL_INTENSITY, or GL_RED to
// GL_RGBA. Its view spreads the channels so, unless a shadow sampler reads it.
GLenum base_format(const Context& gl, const Texture& texture);
// Like sampled_texture(), for an image unit. An invalid one reads as zero and loses what is stored. `format`
// is GL_NONE if the shader names none.
gpu::Descriptor storage_image(Context& gl, GLuint unit, SamplerType type, GLenum format);
// One new texel of zeros, with no sampler.
gpu::Descriptor blank_descriptor(Context& gl, TextureType type, gpu::Format format,
                                 gpu::ViewDesc::Usage usage);

// Whether sampled_texture() depends on the draw framebuffer.
bool copies_feedback_loops(const Context& gl);

}  // namespace paneless::gl
