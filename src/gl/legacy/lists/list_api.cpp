// The names of display lists, and the calls that make and run them: GL 4.6 compatibility §21.4.

#include <cmath>

#include "gl/api/api_table.h"
#include "gl/legacy/hooks.h"
#include "gl/legacy/override.h"
#include "gl/legacy/state.h"

namespace paneless::gl {

struct DisplayLists : Names<DisplayList> {
  // Makes `count` empty lists in a row. Returns the first, or 0 if there is no such gap.
  GLuint generate(GLuint count) {
    uint64_t first = next;
    for (uint64_t name = first; name < first + count; ++name) {
      if (name > UINT32_MAX) return 0;
      if (is_reserved(name)) first = name + 1;
    }
    for (next = first; next < first + count; ++next) create(next, std::vector<Step>());
    return first;
  }

  void erase_range(GLuint first, GLuint count) {
    if (count > slots_.size()) {
      std::vector<GLuint> names;
      for (const Slot& slot : slots_) {
        if (slot.is_taken && slot.name >= first && slot.name - first < count) names.push_back(slot.name);
      }
      for (const GLuint name : names) erase(name);
    } else {
      for (uint64_t name = first; name < uint64_t{first} + count && name <= UINT32_MAX; ++name) erase(name);
    }
  }

  uint64_t next = 1;
};

namespace {

// Each name takes memory at once.
constexpr GLsizei kMostGeneratedLists = 1 << 22;
// For one call by the program. A list that calls itself twice would otherwise run 2⁶⁴ times.
constexpr uint32_t kMostRecursions = 1 << 16;

DisplayLists& lists_of(Context& gl) {
  if (!gl.shared().lists) gl.shared().lists = std::make_shared<DisplayLists>();
  return *gl.shared().lists;
}

GLuint GenLists(Context& gl, GLsizei count) {
  if (count < 0) gl.error(GL_INVALID_VALUE, "the count is negative");
  if (count > kMostGeneratedLists) gl.error(GL_OUT_OF_MEMORY, "the count is above %d", kMostGeneratedLists);
  return count > 0 && count <= kMostGeneratedLists ? lists_of(gl).generate(count) : 0;
}

void DeleteLists(Context& gl, GLuint first, GLsizei count) {
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  lists_of(gl).erase_range(first, count);
  gl.forget_draw_state(Dirty::vertex_sources);
}

GLboolean IsList(Context& gl, GLuint name) {
  return find_display_list(gl, name) != nullptr;
}

void NewList(Context& gl, GLuint name, GLenum mode) {
  static constexpr EnumRow<bool> kModes[] = {{GL_COMPILE, false}, {GL_COMPILE_AND_EXECUTE, true}};
  if (name == 0) return gl.error(GL_INVALID_VALUE, "0 is not the name of a list");
  const auto* executes = gl.look_up(kModes, mode, "list mode");
  if (!executes) return;
  std::optional<Compilation>& compilation = gl.legacy->lists.compilation;
  if (compilation) return gl.error(GL_INVALID_OPERATION, "list %u has not ended", compilation->name);
  compilation = {name, executes->value};
  update_diversion(gl);
}

void EndList(Context& gl) {
  std::optional<Compilation> compilation = std::exchange(gl.legacy->lists.compilation, std::nullopt);
  if (!compilation) return gl.error(GL_INVALID_OPERATION, "no glNewList came before it");
  update_diversion(gl);
  lists_of(gl).create(compilation->name, with_meshes(gl, std::move(compilation->steps)));
}

// A name with no list does nothing, and nor does a call that is nested too deeply.
void call_list(Context& gl, GLuint name) {
  ListState& state = gl.legacy->lists;
  const auto list = gl.shared().lists ? gl.shared().lists->share(name) : nullptr;
  if (!list || state.nesting == kMaxListNesting) return;
  if (state.nesting == 0) state.recursions = 0;
  if (std::count(state.called.begin(), state.called.begin() + state.nesting, list.get()) != 0 &&
      ++state.recursions > kMostRecursions) {
    if (state.recursions == kMostRecursions + 1)
      gl.warn("lists have called themselves %u times, and may do so no more", kMostRecursions);
    return;
  }
  state.called[state.nesting] = list.get();
  const Override deeper(state.nesting, state.nesting + 1);
  run_steps(gl, list->steps);
}

void CallList(Context& gl, GLuint name) {
  name == 0 ? gl.error(GL_INVALID_VALUE, "0 is not the name of a list") : call_list(gl, name);
}

struct NameType {
  uint32_t size;
  GLuint (*read)(const std::byte* at);
};

template <class Integer>
constexpr NameType kNative{
    sizeof(Integer), [](const std::byte* at) { return static_cast<GLuint>(load_unaligned<Integer>(at)); }};

template <uint32_t size>
constexpr NameType kBigEndian{size, [](const std::byte* at) {
                                GLuint name = 0;
                                for (uint32_t i = 0; i < size; ++i)
                                  name = name << 8 | std::to_integer<GLuint>(at[i]);
                                return name;
                              }};

GLuint read_float_name(const std::byte* at) {
  const auto name = load_unaligned<GLfloat>(at);
  return std::abs(name) < 0x1p32F ? static_cast<GLuint>(static_cast<int64_t>(name)) : 0;
}

constexpr EnumRow<NameType> kNameTypes[] = {
    {GL_UNSIGNED_BYTE, kNative<GLubyte>},
    {GL_BYTE, kNative<GLbyte>},
    {GL_UNSIGNED_SHORT, kNative<GLushort>},
    {GL_SHORT, kNative<GLshort>},
    {GL_UNSIGNED_INT, kNative<GLuint>},
    {GL_INT, kNative<GLint>},
    {GL_FLOAT, {sizeof(GLfloat), read_float_name}},
    {GL_2_BYTES, kBigEndian<2>},
    {GL_3_BYTES, kBigEndian<3>},
    {GL_4_BYTES, kBigEndian<4>},
};

void CallLists(Context& gl, GLsizei count, GLenum type, const void* names) {
  const auto* row = gl.look_up(kNameTypes, type, "type of name");
  if (!row) return;
  if (count < 0) return gl.error(GL_INVALID_VALUE, "the count is negative");
  const GLuint base = gl.legacy->lists.base;
  for (size_t i = 0; names && i < static_cast<size_t>(count); ++i)
    call_list(gl, base + row->value.read(static_cast<const std::byte*>(names) + i * row->value.size));
}

void ListBase(Context& gl, GLuint base) {
  gl.legacy->lists.base = base;
}

Symbol list_mode(const std::optional<Compilation>& compilation) {
  if (!compilation) return {GL_NONE};
  return {static_cast<GLenum>(compilation->executes ? GL_COMPILE_AND_EXECUTE : GL_COMPILE)};
}

constexpr EntryPoint kEntryPoints[] = {
    GL_DRAW_ENTRY(CallList, compat), GL_DRAW_ENTRY(CallLists, compat), GL_ENTRY(DeleteLists, compat),
    GL_ENTRY(EndList, compat),       GL_ENTRY(GenLists, compat),       GL_DRAW_ENTRY(IsList, compat),
    GL_DRAW_ENTRY(ListBase, compat), GL_DRAW_ENTRY(NewList, compat),
};

constexpr StateQuery kQueries[] = {
    GL_STATE(GL_LIST_BASE, compat, gl.legacy->lists.base),
    GL_STATE(GL_LIST_INDEX, compat, gl.legacy->lists.compilation ? gl.legacy->lists.compilation->name : 0),
    GL_STATE(GL_LIST_MODE, compat, list_mode(gl.legacy->lists.compilation)),
    GL_STATE(GL_MAX_LIST_NESTING, compat, kMaxListNesting),
};

}  // namespace

constinit const ApiTable kListApi{kEntryPoints, kQueries};

uint32_t list_name_size(GLenum type) {
  const auto* row = std::ranges::find(kNameTypes, type, &EnumRow<NameType>::name);
  return row == std::end(kNameTypes) ? 0 : row->value.size;
}

Object* find_display_list(Context& gl, GLuint name) {
  return gl.shared().lists ? gl.shared().lists->find_object(name) : nullptr;
}

}  // namespace paneless::gl
