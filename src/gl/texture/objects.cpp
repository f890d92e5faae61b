// GL 4.6 §8.1
#include "gl/api/api_table.h"
#include "gl/framebuffer/framebuffer.h"
#include "gl/texture/targets.h"

namespace paneless::gl {
namespace {

std::shared_ptr<Texture>& active_binding(Context& gl, TextureType type) {
  return gl.textures.unit(gl.textures.active_unit).textures[static_cast<size_t>(type)];
}

void ActiveTexture(Context& gl, GLenum unit) {
  const GLuint count = gl.has(es20) ? gl.limits.combined.texture_units : gl.limits.fixed_texture_units;
  if (unit - GL_TEXTURE0 >= count) {
    return gl.error(GL_INVALID_ENUM, "0x%04X is not a texture unit", unit);
  }
  gl.textures.active_unit = unit - GL_TEXTURE0;
  gl.textures.selected_units = std::max(gl.textures.selected_units, gl.textures.active_unit + 1);
}

void GenTextures(Context& gl, GLsizei count, GLuint* names) {
  generate_names(gl, gl.shared().textures, count, names);
}

void BindTexture(Context& gl, GLenum target, GLuint name) {
  const auto found = texture_target(gl, target);
  if (!found || !check_generated(gl, gl.shared().textures, name)) return;
  auto texture = object_to_bind(gl, gl.shared().textures, name, found->type);
  if (texture && texture->type != found->type) {
    return gl.error(GL_INVALID_OPERATION, "texture %u was first bound to another target", name);
  }
  std::shared_ptr<Texture>& binding = active_binding(gl, found->type);
  if (binding == texture) return;
  binding = std::move(texture);
  gl.touch(Dirty::textures);
}

void CreateTextures(Context& gl, GLenum target, GLsizei count, GLuint* names) {
  if (const auto found = texture_target(gl, target))
    create_objects(gl, gl.shared().textures, count, names, found->type);
}

void BindTextureUnit(Context& gl, GLuint unit, GLuint name) {
  if (unit >= static_cast<GLuint>(gl.limits.combined.texture_units))
    return gl.error(GL_INVALID_VALUE, "there is no texture unit %u", unit);
  auto& bindings = gl.textures.unit(unit).textures;
  if (name == 0) {
    bindings = {};
  } else if (const Texture* texture = find_texture(gl, {By::name, name})) {
    bindings[static_cast<size_t>(texture->type)] = gl.shared().textures.share(name);
  }
  gl.touch(Dirty::textures);
}

void BindTextures(Context& gl, GLuint first, GLsizei count, const GLuint* names) {
  bind_each(gl, first, count, names, gl.limits.combined.texture_units,
            [&](GLuint unit, GLuint name) { BindTextureUnit(gl, unit, name); });
}

void DeleteTextures(Context& gl, GLsizei count, const GLuint* names) {
  delete_names(gl, gl.shared().textures, count, names,
               {Dirty::textures, Dirty::framebuffer, Dirty::fixed_key}, [&](Texture& texture) {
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
                 gl.textures.last_texels = {};
                 gl.touch(Dirty::textures);
               });
}

GLboolean IsTexture(Context& gl, GLuint name) {
  return gl.shared().textures.find(name) != nullptr;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(ActiveTexture, any_api),
    GL_ENTRY(GenTextures, any_api),
    GL_DRAW_ENTRY(BindTexture, any_api),
    GL_ENTRY(DeleteTextures, any_api),
    GL_ENTRY(IsTexture, any_api),
    GL_ENTRY_AS(GenTexturesEXT, GenTextures, EXT_texture_object),
    GL_ENTRY_AS(DeleteTexturesEXT, DeleteTextures, EXT_texture_object),
    GL_ENTRY_AS(IsTextureEXT, IsTexture, EXT_texture_object),
    GL_ENTRY(CreateTextures, ARB_direct_state_access),
    GL_DRAW_ENTRY(BindTextureUnit, ARB_direct_state_access),
    GL_DRAW_ENTRY(BindTextures, ARB_multi_bind),
};

template <size_t... type>
constexpr auto binding_queries(std::index_sequence<type...> /*types*/) {
  return std::array{GL_STATE(GL_ACTIVE_TEXTURE, any_api, Symbol{GL_TEXTURE0 + gl.textures.active_unit}),
                    GL_STATE(kTextureTypes[type].binding, kTextureTypes[type].needs,
                             name_of(gl.textures.unit(gl.textures.active_unit).textures[type]))...};
}

template <size_t... type>
constexpr auto indexed_binding_queries(std::index_sequence<type...> /*types*/) {
  return std::array{GL_INDEXED_STATE(kTextureTypes[type].binding, ARB_direct_state_access,
                                     gl.limits.combined.texture_units,
                                     name_of(gl.textures.unit(index).textures[type]))...};
}

constexpr auto kQueries = binding_queries(std::make_index_sequence<kTextureTypeCount>());
constexpr auto kIndexedQueries = indexed_binding_queries(std::make_index_sequence<kTextureTypeCount>());

}  // namespace

constinit const ApiTable kTextureApi{kEntryPoints, kQueries, kIndexedQueries};

const std::shared_ptr<Texture>& TextureBindings::bound(GLuint unit, TextureType type) {
  const auto index = static_cast<size_t>(type);
  if (const std::shared_ptr<Texture>& texture = this->unit(unit).textures[index]) return texture;
  if (!defaults[index]) defaults[index] = std::make_shared<Texture>(0, type);
  return defaults[index];
}

}  // namespace paneless::gl
