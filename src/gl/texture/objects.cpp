// ES 3.1 §8.1
#include "gl/chapter.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

std::shared_ptr<Texture>& active_binding(Context& gl, TextureType type) {
  return gl.textures.units[gl.textures.active_unit].textures[static_cast<size_t>(type)];
}

void ActiveTexture(Context& gl, GLenum unit) {
  const GLuint count = gl.has(es20) ? gl.limits.combined.texture_units : gl.limits.fixed_texture_units;
  if (unit - GL_TEXTURE0 >= count) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a texture unit", unit);
  }
  gl.textures.active_unit = unit - GL_TEXTURE0;
}

void GenTextures(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.shared().textures, count, names);
}

void BindTexture(Context& gl, GLenum target, GLuint name) {
  const auto found = texture_target(gl, target);
  if (!found) return;
  auto texture = object_to_bind(gl, gl.shared().textures, name, found->type);
  if (texture && texture->type != found->type) {
    return gl.error(GL_INVALID_OPERATION, "texture %u was first bound to another target", name);
  }
  std::shared_ptr<Texture>& binding = active_binding(gl, found->type);
  if (binding == texture) return;
  binding = std::move(texture);
  gl.touch(Dirty::textures);
}

void DeleteTextures(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.shared().textures, count, names, [&](Texture& texture) {
    for (TextureUnit& unit : gl.textures.units) {
      std::shared_ptr<Texture>& binding = unit.textures[static_cast<size_t>(texture.type)];
      if (binding.get() == &texture) binding.reset();
    }
    for (ImageUnit& unit : gl.textures.image_units) {
      if (unit.texture.get() == &texture) unit = {};
    }
    detach_from_bound_framebuffers(gl, texture);
    if (texture.loan) {
      texture.adopt({});
      texture.touch_storage(gl);
    }
    gl.touch(Dirty::textures);
  });
}

GLboolean IsTexture(Context& gl, GLuint name) {
  return gl.shared().textures.find(name) != nullptr;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(ActiveTexture, any_api), GL_ENTRY(GenTextures, any_api),
    GL_DRAW_ENTRY(BindTexture, any_api),   GL_ENTRY(DeleteTextures, any_api),
    GL_ENTRY(IsTexture, any_api),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_ACTIVE_TEXTURE, any_api, Symbol{GL_TEXTURE0 + gl.textures.active_unit}),
    GL_STATE(GL_TEXTURE_BINDING_2D, any_api, name_of(active_binding(gl, TextureType::texture_2d))),
    GL_STATE(GL_TEXTURE_BINDING_CUBE_MAP, es20 | OES_texture_cube_map,
             name_of(active_binding(gl, TextureType::cube_map))),
    GL_STATE(GL_TEXTURE_BINDING_3D, es30 | OES_texture_3D,
             name_of(active_binding(gl, TextureType::texture_3d))),
    GL_STATE(GL_TEXTURE_BINDING_2D_ARRAY, es30, name_of(active_binding(gl, TextureType::array_2d))),
    GL_STATE(GL_TEXTURE_BINDING_2D_MULTISAMPLE, es31,
             name_of(active_binding(gl, TextureType::multisample_2d))),
    GL_STATE(GL_TEXTURE_BINDING_EXTERNAL_OES, OES_EGL_image_external,
             name_of(active_binding(gl, TextureType::external))),
};

}  // namespace

constinit const Chapter kTextureChapter{kEntryPoints, kQueries};

const std::shared_ptr<Texture>& TextureBindings::bound(GLuint unit, TextureType type) {
  const auto index = static_cast<size_t>(type);
  if (units[unit].textures[index]) return units[unit].textures[index];
  if (!defaults[index]) defaults[index] = std::make_shared<Texture>(0, type);
  return defaults[index];
}

}  // namespace paneless::gl
