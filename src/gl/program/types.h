// The GL names of what a shader declares.
#pragma once

#include "gl/texture/sampling.h"
#include "shader/variable.h"

namespace paneless::gl {

GLenum gl_type_of(const shader::BasicType& type);
GLenum gl_format_of(shader::ImageFormat format);
SamplerType sampler_type_of(const shader::BasicType& type);

}  // namespace paneless::gl
