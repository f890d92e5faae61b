// EGL 1.5 §3.5, §3.6 and §3.10: surfaces, rendering to textures, and posting.
#include "egl/api_table.h"
#include "egl/context.h"
#include "egl/current.h"
#include "egl/display.h"
#include "egl/surface.h"

namespace paneless::egl {
namespace {

// The attributes that all types of surface take. `noun` names the type.
void read_common_attribute(SurfaceDesc& desc, const Attribute& attribute, const char* noun) {
  switch (attribute.name) {
    case EGL_GL_COLORSPACE:
      desc.colorspace = attribute.one_of({EGL_GL_COLORSPACE_LINEAR, EGL_GL_COLORSPACE_SRGB});
      if (desc.color_format() == gpu::Format::none)
        fail(EGL_BAD_MATCH, "sRGB needs a config with 8-bit channels");
      break;
    case EGL_VG_COLORSPACE:
      if (attribute.one_of({EGL_VG_COLORSPACE_sRGB, EGL_VG_COLORSPACE_LINEAR}) == EGL_VG_COLORSPACE_sRGB)
        break;
      fail(EGL_BAD_MATCH, "no config has a linear colour space for OpenVG, which is not served");
    case EGL_VG_ALPHA_FORMAT:
      if (attribute.one_of({EGL_VG_ALPHA_FORMAT_NONPRE, EGL_VG_ALPHA_FORMAT_PRE}) ==
          EGL_VG_ALPHA_FORMAT_NONPRE)
        break;
      fail(EGL_BAD_MATCH, "no config has premultiplied alpha for OpenVG, which is not served");
    default: unknown_attribute(attribute.name, noun);
  }
}

// §3.5.1
EGLSurface CreatePlatformWindowSurface(Display& display, EGLConfig config, void* native,
                                       Attributes attributes) {
  SurfaceDesc desc{.config = display.config(config)};
  const auto setup = display.setup();
  if (!setup->is_gbm())
    fail(EGL_BAD_NATIVE_WINDOW, "only the GBM platform has windows: use a pbuffer, or no surface");
  for (const Attribute attribute : attributes) {
    if (attribute.name == EGL_RENDER_BUFFER) {
      desc.render_buffer = attribute.one_of({EGL_BACK_BUFFER, EGL_SINGLE_BUFFER});
    } else {
      read_common_attribute(desc, attribute, "a window");
    }
  }
  auto window = std::make_unique<Window>(*setup, native, desc);
  return display.add(std::make_shared<Surface>(desc, std::move(window)));
}

EGLSurface CreateWindowSurface(Display& display, EGLConfig config, EGLNativeWindowType window,
                               Attributes attributes) {
  return CreatePlatformWindowSurface(display, config, handle_from(window), attributes);
}

uint32_t pbuffer_side(const Attribute& attribute) {
  if (attribute.value < 0) fail(EGL_BAD_PARAMETER, "the width or height is negative");
  return attribute.integer();
}

void check_texture_attributes(const SurfaceDesc& desc) {
  if ((desc.texture_format == EGL_NO_TEXTURE) != (desc.texture_target == EGL_NO_TEXTURE)) {
    fail(EGL_BAD_MATCH, "EGL_TEXTURE_FORMAT and EGL_TEXTURE_TARGET must be given together");
  }
  if ((desc.texture_format == EGL_TEXTURE_RGB && !desc.config.bind_to_texture_rgb) ||
      (desc.texture_format == EGL_TEXTURE_RGBA && !desc.config.bind_to_texture_rgba)) {
    fail(EGL_BAD_ATTRIBUTE, "config %d cannot be bound to a texture of this format", desc.config.id);
  }
}

// §3.5.2
EGLSurface CreatePbufferSurface(Display& display, EGLConfig config, Attributes attributes) {
  SurfaceDesc desc{.config = display.config(config)};
  for (const Attribute attribute : attributes) {
    switch (attribute.name) {
      case EGL_WIDTH: desc.extent.width = pbuffer_side(attribute); break;
      case EGL_HEIGHT: desc.extent.height = pbuffer_side(attribute); break;
      case EGL_LARGEST_PBUFFER: desc.largest_pbuffer = attribute.value != EGL_FALSE; break;
      case EGL_MIPMAP_TEXTURE: desc.mipmap_texture = attribute.value != EGL_FALSE; break;
      case EGL_TEXTURE_TARGET:
        desc.texture_target = attribute.one_of({EGL_NO_TEXTURE, EGL_TEXTURE_2D});
        break;
      case EGL_TEXTURE_FORMAT:
        desc.texture_format = attribute.one_of({EGL_NO_TEXTURE, EGL_TEXTURE_RGB, EGL_TEXTURE_RGBA});
        break;
      default: read_common_attribute(desc, attribute, "a pbuffer");
    }
  }
  check_texture_attributes(desc);
  const auto limit = static_cast<uint32_t>(desc.config.max_pbuffer_side);
  const uint32_t longest = std::max(desc.extent.width, desc.extent.height);
  if (longest > limit && !desc.largest_pbuffer)
    fail(EGL_BAD_ALLOC, "a side of %u is over the limit of %u", longest, limit);
  for (uint32_t* side : {&desc.extent.width, &desc.extent.height}) {
    // A pbuffer that is to be a texture keeps its aspect ratio.
    if (longest > limit && *side > 0 && desc.texture_format != EGL_NO_TEXTURE)
      *side = std::max<uint64_t>(uint64_t{*side} * limit / longest, 1);
    *side = std::min(*side, limit);
  }
  const auto setup = display.setup();
  return display.add(std::make_shared<Surface>(desc, setup->is_gbm() ? setup->allocator() : nullptr));
}

// §3.5.3
EGLSurface CreatePbufferFromClientBuffer(Display& display, EGLenum /*type*/, EGLClientBuffer /*buffer*/,
                                         EGLConfig config, Attributes /*attributes*/) {
  display.config(config);
  fail(EGL_BAD_PARAMETER, "the only client buffers are images of OpenVG, which is not served");
}

// §3.5.4
template <class Pixmap>
EGLSurface CreatePixmapSurface(Display& display, EGLConfig config, Pixmap /*pixmap*/,
                               Attributes /*attributes*/) {
  display.config(config);
  fail(display.setup()->is_gbm() ? EGL_BAD_PARAMETER : EGL_BAD_NATIVE_PIXMAP,
       "there are no pixmap surfaces: use a pbuffer, or no surface");
}

// §3.5.5
void DestroySurface(Display& display, EGLSurface surface) {
  display.remove<Surface>(surface);
}

// §3.5.6
void SurfaceAttrib(Display& display, EGLSurface handle, EGLint name, EGLint value) {
  const auto surface = display.get<Surface>(handle);
  const Attribute attribute{name, value};
  switch (name) {
    case EGL_MIPMAP_LEVEL:
      surface->mipmap_level = value;
      if (surface == current().draw || surface == current().read) refresh_drawables();
      break;
    case EGL_MULTISAMPLE_RESOLVE:
      attribute.one_of({EGL_MULTISAMPLE_RESOLVE_DEFAULT, EGL_MULTISAMPLE_RESOLVE_BOX}, EGL_BAD_PARAMETER);
      if (value == EGL_MULTISAMPLE_RESOLVE_BOX) fail(EGL_BAD_MATCH, "no config promises a box filter");
      break;
    case EGL_SWAP_BEHAVIOR:
      attribute.one_of({EGL_BUFFER_DESTROYED, EGL_BUFFER_PRESERVED}, EGL_BAD_PARAMETER);
      if (value == EGL_BUFFER_PRESERVED &&
          !(surface->config().surface_type & EGL_SWAP_BEHAVIOR_PRESERVED_BIT)) {
        fail(EGL_BAD_MATCH, "the surface's config cannot preserve buffers");
      }
      surface->swap_behavior = value;
      break;
    default: unknown_attribute(name, "a surface that can be set");
  }
}

// Table 3.5
EGLint surface_attribute(Surface& surface, EGLint name) {
  const SurfaceDesc& desc = surface.desc();
  switch (name) {
    case EGL_CONFIG_ID: return desc.config.id;
    case EGL_WIDTH: return static_cast<EGLint>(desc.extent.width);
    case EGL_HEIGHT: return static_cast<EGLint>(desc.extent.height);
    case EGL_GL_COLORSPACE: return desc.colorspace;
    case EGL_LARGEST_PBUFFER: return desc.largest_pbuffer;
    case EGL_TEXTURE_FORMAT: return desc.texture_format;
    case EGL_TEXTURE_TARGET: return desc.texture_target;
    case EGL_MIPMAP_TEXTURE: return desc.mipmap_texture;
    case EGL_MIPMAP_LEVEL: return surface.mipmap_level;
    case EGL_SWAP_BEHAVIOR: return surface.swap_behavior;
    case EGL_MULTISAMPLE_RESOLVE: return EGL_MULTISAMPLE_RESOLVE_DEFAULT;
    case EGL_RENDER_BUFFER: return desc.render_buffer;
    case EGL_BUFFER_AGE_EXT:
      if (&surface != current().draw.get())
        fail(EGL_BAD_SURFACE, "only this thread's draw surface has an age");
      return surface.buffer_age();
    case EGL_VG_ALPHA_FORMAT: return EGL_VG_ALPHA_FORMAT_NONPRE;
    case EGL_VG_COLORSPACE: return EGL_VG_COLORSPACE_sRGB;
    case EGL_HORIZONTAL_RESOLUTION:
    case EGL_VERTICAL_RESOLUTION:
    case EGL_PIXEL_ASPECT_RATIO: return EGL_UNKNOWN;
    default: unknown_attribute(name, "a surface");
  }
}

void QuerySurface(Display& display, EGLSurface handle, EGLint name, EGLint* value) {
  const auto surface = display.get<Surface>(handle);
  EGLint& result = required(value, "value");
  const bool of_pbuffers = name == EGL_LARGEST_PBUFFER || name == EGL_TEXTURE_FORMAT ||
                           name == EGL_TEXTURE_TARGET || name == EGL_MIPMAP_TEXTURE ||
                           name == EGL_MIPMAP_LEVEL;
  if (!(of_pbuffers && surface->is_window())) result = surface_attribute(*surface, name);
}

std::shared_ptr<Surface> texture_surface(const Display& display, EGLSurface handle, EGLint buffer) {
  auto surface = display.get<Surface>(handle);
  if (surface->is_window()) fail(EGL_BAD_SURFACE, "the surface is not a pbuffer");
  if (buffer != EGL_BACK_BUFFER) fail(EGL_BAD_PARAMETER, "the buffer is not EGL_BACK_BUFFER");
  if (surface->desc().texture_format == EGL_NO_TEXTURE) {
    fail(EGL_BAD_MATCH, "the pbuffer was created without an EGL_TEXTURE_FORMAT");
  }
  return surface;
}

// §3.6.1
void BindTexImage(Display& display, EGLSurface handle, EGLint buffer) {
  const auto surface = texture_surface(display, handle, buffer);
  const auto& context = current().context;
  if (!context) return;
  if (&context->display() != &display) fail(EGL_BAD_MATCH, "the current context belongs to another display");
  // Whichever thread is drawing to the surface.
  for (const auto& other : display.living_contexts()) {
    if (other->draw_surface == surface.get()) other->flush();
  }
  surface->lend(*context);
}

// §3.6.2
void ReleaseTexImage(Display& display, EGLSurface handle, EGLint buffer) {
  texture_surface(display, handle, buffer)->end_loan();
}

// §3.10.1. A pbuffer has nothing to post, but programs use its swap to end a frame.
void SwapBuffers(Display& display, EGLSurface handle) {
  const auto surface = display.get<Surface>(handle);
  if (surface != current().draw) fail(EGL_BAD_SURFACE, "the surface is not this thread's draw surface");
  Context& context = *current().context;
  if (context.gl().stream().is_lost()) fail(EGL_CONTEXT_LOST, "the context is lost");
  if (surface->is_window()) {
    surface->swap(context);
    refresh_drawables();
  } else {
    context.flush();
  }
}

// §3.10.2
void CopyBuffers(Display& display, EGLSurface surface, EGLNativePixmapType /*target*/) {
  display.get<Surface>(surface);
  fail(EGL_BAD_NATIVE_PIXMAP, "there are no pixmaps to copy to: use glReadPixels");
}

// §3.10.3. No surface is tied to a screen's refresh, so the interval has nothing to pace.
void SwapInterval(Display& display, EGLint /*interval*/) {
  const Binding& binding = current();
  if (!binding.context || &binding.context->display() != &display) {
    fail(EGL_BAD_CONTEXT, "no context of the display is current");
  }
  if (!binding.draw) fail(EGL_BAD_SURFACE, "the current context has no surface");
}

}  // namespace

ApiTable surface_api() {
  static const EntryPoint entry_points[] = {
      PANELESS_EGL(BindTexImage),
      PANELESS_EGL(CopyBuffers),
      PANELESS_EGL(CreatePbufferFromClientBuffer),
      PANELESS_EGL(CreatePbufferSurface),
      PANELESS_EGL_AS(CreatePixmapSurface, CreatePixmapSurface<EGLNativePixmapType>),
      PANELESS_EGL_AS(CreatePlatformPixmapSurface, CreatePixmapSurface<void*>),
      PANELESS_EGL_AS(CreatePlatformPixmapSurfaceEXT, CreatePixmapSurface<void*>),
      PANELESS_EGL(CreatePlatformWindowSurface),
      PANELESS_EGL_AS(CreatePlatformWindowSurfaceEXT, CreatePlatformWindowSurface),
      PANELESS_EGL(CreateWindowSurface),
      PANELESS_EGL(DestroySurface),
      PANELESS_EGL(QuerySurface),
      PANELESS_EGL(ReleaseTexImage),
      PANELESS_EGL(SurfaceAttrib),
      PANELESS_EGL(SwapBuffers),
      PANELESS_EGL(SwapInterval),
  };
  return entry_points;
}

}  // namespace paneless::egl
