// The rules that need all of a source, or all sources of a stage.
#include <utility>

#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

// Walks the calls from a function, depth first.
class CallWalk {
 public:
  explicit CallWalk(const Context& context) : calls_(context.linkage.calls), states_(calls_.size()) {}

  // Fails at a recursion, which GLSL forbids even in code that never runs.
  void visit(uint32_t caller, size_t depth = 0) {
    if (states_[caller] == State::done) return;
    states_[caller] = State::open;
    for (const Call& call : calls_[caller]) follow(call, depth);
    states_[caller] = State::done;
  }

  void follow(const Call& call, size_t depth = 0) {
    if (states_[call.callee->number] == State::open)
      fail_at(*call.at, "'{}' is called recursively", call.at->text);
    if (depth == kMaxNesting) fail_at(*call.at, "calls are nested more than {} deep", kMaxNesting);
    if (!call.callee->defined && !undefined_) undefined_ = call.at;
    visit(call.callee->number, depth + 1);
  }

  // The first call so far of a function that has no body.
  const Token* undefined() const { return undefined_; }

 private:
  enum class State : uint8_t { unseen, open, done };

  const std::vector<std::vector<Call>>& calls_;
  std::vector<State> states_;
  const Token* undefined_ = nullptr;
};

// GLSL 4.60 §7.1.7, EXT_blend_func_extended: colours are written in one of three ways.
const char* mixed_colors(const Context& context) {
  bool color = false;
  bool data = false;
  bool own = false;
  for (const Variable* variable : context.unit.interface) {
    if (variable->storage != Storage::output || !variable->assigned) continue;
    own = own || !variable->built_in;
    if (variable->built_in && variable->built_in->meaning == spv::BuiltInMax)
      (variable->type.array ? data : color) = true;
  }
  if (color && data) return "the shader writes both gl_FragColor and gl_FragData";
  return own && (color || data) ? "the shader writes both its own outputs and gl_FragColor or gl_FragData"
                                : nullptr;
}

// GLSL 4.60 §4.4.1.3: a use without a declaration means the default, which other sources must share.
void imply_conventions(Context& context, const Token& end) {
  const auto found = context.built_ins.find("gl_FragCoord");
  if (found == context.built_ins.end() || std::exchange(found->second->declaration, nullptr)) return;
  Layout defaults;
  defaults.set(Setting::origin_upper_left, 0);
  defaults.set(Setting::pixel_center_integer, 0);
  declare_modes(end, context.unit.inputs, defaults);
}

// Of gl_ClipDistance and gl_CullDistance. The size of gl_TexCoord is checked too, and counts as none.
uint32_t checked_distances(const Context& context, const Token& end, const BuiltInVariable* built_in,
                           const Type& type) {
  if (!built_in || !built_in->type.has_open_size()) return 0;
  const uint32_t count = std::max(type.length(), type.array->reached);
  const uint32_t limit = context.environment.*built_in->length;
  if (count > limit) fail_at(end, "'{}' can have at most {} elements", built_in->name, limit);
  return built_in->meaning == spv::BuiltInMax ? 0 : count;
}

void check_distances(Context& context, const Token& end) {
  uint32_t loose = 0;
  for (const auto& [name, variable] : context.built_ins) {
    loose += checked_distances(context, end, variable->built_in, variable->type);
    uint32_t in_block = 0;
    if (variable->type.is_block()) {
      for (const Member& member : variable->type.structure->members)
        in_block += checked_distances(context, end, member.built_in, member.type);
    }
    const uint32_t limit = context.environment.combined_distances;
    if (std::max(loose, in_block) > limit)
      context.fail_at_link(
          nullptr,
          sentence("gl_ClipDistance and gl_CullDistance can have at most {} elements together", limit));
  }
}

void check_modes(Context& context) {
  const Unit& unit = context.unit;
  const Stage stage = context.language.stage;
  const auto need = [&](Stage of, const Layout& modes, Setting setting, std::string_view example) {
    if (stage == of && !modes.has(setting))
      context.fail_at_link(
          nullptr, sentence("the {} shader needs a declaration such as '{}'", name_of(stage), example));
  };
  need(Stage::tess_control, unit.outputs, Setting::vertices, "layout(vertices = 3) out;");
  need(Stage::tess_evaluation, unit.inputs, Setting::primitive, "layout(triangles) in;");
  need(Stage::geometry, unit.inputs, Setting::primitive, "layout(triangles) in;");
  need(Stage::geometry, unit.outputs, Setting::primitive, "layout(triangle_strip) out;");
  need(Stage::geometry, unit.outputs, Setting::max_vertices, "layout(max_vertices = 3) out;");
  if (context.linkage.other_stream && unit.outputs.value(Setting::primitive) != spv::ExecutionModeInputPoints)
    context.fail_at_link(context.linkage.other_stream, "only points can go to a stream other than 0");
}

void check_calls(Context& context) {
  const Unit& unit = context.unit;
  const char* stage = name_of(context.language.stage);
  if (!unit.main) context.fail_at_link(nullptr, sentence("the {} shader has no entry point, main()", stage));
  CallWalk walk(context);
  if (unit.main) walk.visit(unit.main->number);
  for (const Call& call : context.linkage.first_calls) walk.follow(call);
  if (const Token* call = walk.undefined())
    context.fail_at_link(call,
                         sentence("the {} shader calls '{}', which it does not define", stage, call->text));
  for (uint32_t function = 0; function < unit.function_count; ++function) walk.visit(function);
}

}  // namespace

void finish_source(Context& context, const Token& end) {
  if (context.language.stage == Stage::fragment) {
    if (const char* fault = mixed_colors(context)) fail_at(end, fault);
    imply_conventions(context, end);
  }
  check_distances(context, end);
  for (const std::string_view name : kPerVertexNames) {
    if (!context.per_vertex_outputs && context.built_ins.contains(name))
      context.linkage.has_plain_outputs = true;
  }
  if (context.linkage.has_plain_outputs && context.unit.per_vertex_outputs)
    context.fail_at_link(nullptr, "if one shader of a stage declares gl_PerVertex, all that use it must");
}

void finish_unit(Context& context) {
  // Transform feedback can name these, whether or not the code does.
  context.per_vertex_outputs = context.unit.per_vertex_outputs;
  for (const char* name : {"gl_Position", "gl_PointSize"}) find_built_in(context, {name});
  for (const Variable* variable : context.unit.interface) {
    const Type& type = variable->type;
    if (variable->storage == Storage::uniform && type.is_block() && type.has_open_size() &&
        type.array->reached == 0)
      context.fail_at_link(variable->declaration,
                           "the array of blocks has no size, and no index that gives it one");
  }
  for (const ArraySize* size : context.linkage.implicit_sizes) {
    if (size->length == ArraySize::kOpen) size->length = std::max(size->reached, 1U);
  }
  finish_subroutines(context);
  check_calls(context);
  check_modes(context);
  check_clipping(context);
  check_locations(context);
}

}  // namespace paneless::shader::glsl
