// Flushing, fences, memory barriers and resets: ES 3.1 §2.3.2, §4.1 and §7.11.2, and KHR_robustness.
#include "gl/api/api_table.h"
#include "gl/api/unlocked.h"
#include "gl/sync/sync.h"

namespace paneless::gl {
namespace {

Sync* find_sync(Context& gl, const void* handle) {
  const auto name = reinterpret_cast<uintptr_t>(handle);
  return name <= UINT32_MAX ? gl.shared().syncs.find(name) : nullptr;
}

void Flush(Context& gl) {
  gl.stream().flush();
}

void Finish(Context& gl) {
  const gpu::Serial serial = gl.stream().flush();
  const Unlocked unlocked(gl);
  gl.device().wait(serial);
}

GLsync FenceSync(Context& gl, GLenum condition, GLbitfield flags) {
  if (condition != GL_SYNC_GPU_COMMANDS_COMPLETE)
    return gl.fail(GL_INVALID_ENUM, "0x%04X is not a valid condition", condition);
  if (flags != 0) return gl.fail(GL_INVALID_VALUE, "the flags are not 0");
  const gpu::Serial serial = gl.stream().flush();
  Names<Sync>& syncs = gl.shared().syncs;
  return reinterpret_cast<GLsync>(uintptr_t{syncs.create(syncs.reserve(), serial)->name});
}

GLboolean IsSync(Context& gl, GLsync handle) {
  return find_sync(gl, handle) != nullptr;
}

void DeleteSync(Context& gl, GLsync handle) {
  if (!handle) return;
  if (const Sync* sync = named_sync(gl, handle)) gl.shared().syncs.erase(sync->name);
}

GLenum ClientWaitSync(Context& gl, GLsync handle, GLbitfield flags, GLuint64 timeout) {
  const Sync* sync = named_sync(gl, handle);
  if (!sync) return GL_WAIT_FAILED;
  if (flags & ~GL_SYNC_FLUSH_COMMANDS_BIT) {
    gl.error(GL_INVALID_VALUE, "0x%X has unknown flags", flags);
    return GL_WAIT_FAILED;
  }
  const gpu::Serial serial = sync->serial;
  if (gl.device().is_complete(serial)) return GL_ALREADY_SIGNALED;
  const Unlocked unlocked(gl);
  return gl.device().wait(serial, timeout) ? GL_CONDITION_SATISFIED : GL_TIMEOUT_EXPIRED;
}

// A fence is submitted as it is made, and the one queue runs in order. Only the host can overtake it.
void WaitSync(Context& gl, GLsync handle, GLbitfield flags, GLuint64 timeout) {
  const Sync* sync = named_sync(gl, handle);
  if (!sync) return;
  if (flags != 0) return gl.error(GL_INVALID_VALUE, "the flags are not 0");
  if (timeout != GL_TIMEOUT_IGNORED)
    return gl.error(GL_INVALID_VALUE, "the timeout is not GL_TIMEOUT_IGNORED");
  gl.stream().follow(sync->serial);
}

void GetSynciv(Context& gl, GLsync handle, GLenum name, GLsizei capacity, GLsizei* length, GLint* values) {
  // A lost context answers as signalled, so that polling ends.
  if (gl.is_lost() && name == GL_SYNC_STATUS && capacity > 0 && values) *values = GL_SIGNALED;
  if (!gl.require(es30)) return;
  const Sync* sync = named_sync(gl, handle);
  if (!sync) return;
  if (capacity < 0) return gl.error(GL_INVALID_VALUE, "the buffer's size is negative");
  const EnumRow<GLint> properties[] = {
      {GL_OBJECT_TYPE, GL_SYNC_FENCE},
      {GL_SYNC_CONDITION, GL_SYNC_GPU_COMMANDS_COMPLETE},
      {GL_SYNC_FLAGS, 0},
      {GL_SYNC_STATUS, gl.device().is_complete(sync->serial) ? GL_SIGNALED : GL_UNSIGNALED},
  };
  const auto* property = gl.look_up(properties, name, "sync property");
  if (!property) return;
  if (capacity > 0 && values) *values = property->value;
  if (length) *length = std::min(capacity, 1);
}

constexpr GLbitfield kRegionBarriers = GL_ATOMIC_COUNTER_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT |
                                       GL_SHADER_IMAGE_ACCESS_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT |
                                       GL_TEXTURE_FETCH_BARRIER_BIT | GL_UNIFORM_BARRIER_BIT;
constexpr GLbitfield kBarriers = kRegionBarriers | GL_BUFFER_UPDATE_BARRIER_BIT |
                                 GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT_EXT | GL_COMMAND_BARRIER_BIT |
                                 GL_ELEMENT_ARRAY_BARRIER_BIT | GL_PIXEL_BUFFER_BARRIER_BIT |
                                 GL_QUERY_BUFFER_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT |
                                 GL_TRANSFORM_FEEDBACK_BARRIER_BIT | GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT;

// The stream tracks what shaders store as it does any other write, and places the barriers itself.
template <GLbitfield known>
void MemoryBarrier(Context& gl, GLbitfield barriers) {
  const GLbitfield unknown = ~known | (gl.has(es) ? GL_QUERY_BUFFER_BARRIER_BIT : 0);
  if (barriers != GL_ALL_BARRIER_BITS && (barriers & unknown))
    return gl.error(GL_INVALID_VALUE, "0x%X has unknown barrier bits", barriers);
  gl.stream().order_stores();
}

void TextureBarrier(Context& gl) {
  gl.stream().end_pass();
}

GLenum GetGraphicsResetStatus(Context& gl) {
  return gl.take_reset() ? GL_UNKNOWN_CONTEXT_RESET : GL_NO_ERROR;
}

constexpr EntryPoint kEntryPoints[] = {
    GL_ENTRY_OR(ClientWaitSync, ClientWaitSync, es30, Hold::write, GL_WAIT_FAILED),
    GL_ENTRY(DeleteSync, es30),
    GL_ENTRY(FenceSync, es30),
    GL_ENTRY(Finish, any_api),
    GL_DRAW_ENTRY(Flush, any_api),
    GL_ENTRY(GetGraphicsResetStatus, always),
    GL_ENTRY_AS(GetGraphicsResetStatusEXT, GetGraphicsResetStatus, always),
    GL_ENTRY_AS(GetGraphicsResetStatusARB, GetGraphicsResetStatus, always),
    GL_ENTRY(GetSynciv, always),
    GL_ENTRY(IsSync, es30),
    GL_DRAW_ENTRY_AS(MemoryBarrier, MemoryBarrier<kBarriers>, es31),
    GL_DRAW_ENTRY_AS(MemoryBarrierByRegion, MemoryBarrier<kRegionBarriers>, es31),
    GL_DRAW_ENTRY(TextureBarrier, ARB_texture_barrier),
    GL_DRAW_ENTRY_AS(TextureBarrierNV, TextureBarrier, ARB_texture_barrier),
    GL_ENTRY(WaitSync, es30),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_CONTEXT_ROBUST_ACCESS_EXT, KHR_robustness, gl.options().robust_access),
    GL_STATE(GL_MAX_SERVER_WAIT_TIMEOUT, es30, INT32_MAX),
    GL_STATE(GL_RESET_NOTIFICATION_STRATEGY, KHR_robustness,
             gl.options().lose_on_reset ? GL_LOSE_CONTEXT_ON_RESET : GL_NO_RESET_NOTIFICATION),
};

}  // namespace

Sync* named_sync(Context& gl, const void* handle) {
  if (Sync* sync = find_sync(gl, handle)) return sync;
  return gl.fail(GL_INVALID_VALUE, "%p is not a sync object", handle);
}

const ApiTable kSyncApi{kEntryPoints, kQueries};

}  // namespace paneless::gl
