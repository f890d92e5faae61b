// ES 3.1 §8.2. The parameters are in parameters.cpp.
#include "gl/texture/sampler.h"

#include "gl/api/api_table.h"
#include "gl/texture/naming.h"

namespace paneless::gl {
namespace {

void GenSamplers(Context& gl, GLsizei count, GLuint* names) {
  create_objects(gl, gl.shared().samplers, count, names);
}

void DeleteSamplers(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.shared().samplers, count, names, Dirty::textures, [&](const Sampler& sampler) {
    for (TextureUnit& unit : gl.textures.units) {
      if (unit.sampler.get() == &sampler) unit.sampler.reset();
    }
  });
}

GLboolean IsSampler(Context& gl, GLuint name) {
  return gl.shared().samplers.find(name) != nullptr;
}

void BindSampler(Context& gl, GLuint unit, GLuint name) {
  if (unit >= static_cast<GLuint>(gl.limits.combined.texture_units)) {
    return gl.error(GL_INVALID_VALUE, "there is no texture unit %u", unit);
  }
  if (name != 0 && !find_sampler(gl, name)) return;
  gl.textures.unit(unit).sampler = gl.shared().samplers.share(name);
  gl.touch(Dirty::textures);
}

void BindSamplers(Context& gl, GLuint first, GLsizei count, const GLuint* names) {
  bind_each(gl, first, count, names, gl.limits.combined.texture_units,
            [&](GLuint unit, GLuint name) { BindSampler(gl, unit, name); });
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY(GenSamplers, es30),      GL_ENTRY_AS(CreateSamplers, GenSamplers, ARB_direct_state_access),
    GL_ENTRY(DeleteSamplers, es30),   GL_ENTRY(IsSampler, es30),
    GL_DRAW_ENTRY(BindSampler, es30), GL_DRAW_ENTRY(BindSamplers, ARB_multi_bind),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_SAMPLER_BINDING, es30, name_of(gl.textures.unit(gl.textures.active_unit).sampler)),
};

constexpr IndexedQuery kIndexedQueries[] = {
    GL_INDEXED_STATE(GL_SAMPLER_BINDING, ARB_direct_state_access, gl.limits.combined.texture_units,
                     name_of(gl.textures.unit(index).sampler)),
};

}  // namespace

constinit const ApiTable kSamplerApi{kEntryPoints, kQueries, kIndexedQueries};

Sampler* find_sampler(Context& gl, GLuint name) {
  if (Sampler* sampler = gl.shared().samplers.find(name)) return sampler;
  return gl.fail(GL_INVALID_OPERATION, "%u is not a sampler", name);
}

}  // namespace paneless::gl
