// Matches the outputs of one stage with the inputs of the next (GL 4.6 §7.4.1, ES 3.2 §7.4.1).
#include <algorithm>
#include <set>

#include "shader/error.h"
#include "shader/link/colors.h"
#include "shader/link/steps.h"
#include "shader/spirv/enums.h"
#include "shader/spirv/location_claims.h"

namespace paneless::shader {
namespace {

// The other built-in inputs come from the device.
bool comes_from_a_shader(const Variable& input) {
  const std::optional<uint32_t> built_in = input.passage.built_in;
  return !built_in || input.passage.vertices != 0 || built_in == spv::BuiltInClipDistance ||
         built_in == spv::BuiltInCullDistance;
}

class Matcher {
 public:
  Matcher(const Shader& producer, const Shader& consumer, bool separate)
      : producer_(producer), consumer_(consumer), desktop_(consumer.is_desktop), separate_(separate) {
    for (const Variable& output : producer.outputs) {
      by_name_.emplace(name_key(output), &output);
      if (output.location && !output.is_built_in()) by_location_.emplace(location_key(output), &output);
    }
  }

  std::vector<Varying> run() {
    if (!desktop_) check_invariant_built_ins();

    std::vector<Varying> varyings;
    std::set<const Variable*> matched;
    for (const Variable& input : consumer_.inputs) {
      const Variable* output = comes_from_a_shader(input) ? source_of(input) : nullptr;
      matched.insert(output);
      if (output && input.used) varyings.push_back({output, &input});
    }
    for (const Variable& output : producer_.outputs) {
      if (is_exact() && !output.is_built_in() && !matched.contains(&output))
        fail("no input of the %s shader matches '%s'", name_of(consumer_.stage), output.name.c_str());
    }
    return varyings;
  }

  const std::string& warnings() const { return warnings_; }

 private:
  using NameKey = std::tuple<std::optional<uint32_t>, std::string_view, std::optional<uint32_t>>;
  using LocationKey = std::tuple<std::optional<uint32_t>, uint32_t, bool>;

  // OpenGL ES wants the programs of a pipeline to match exactly. Desktop GL leaves the values undefined.
  bool is_exact() const { return separate_ && !desktop_; }
  bool is_lenient() const { return desktop_ && (separate_ || consumer_.foreign); }
  std::string stages() const {
    return format_text("the %s and the %s shader", name_of(producer_.stage), name_of(consumer_.stage));
  }

  static NameKey name_key(const Variable& variable) {
    const Passage& passage = variable.passage;
    if (passage.built_in) return {passage.built_in, {}, {}};
    if (passage.block && !variable.is_conventional())
      return {std::nullopt, passage.block->name, passage.block->position};
    return {std::nullopt, variable.name, {}};
  }
  static LocationKey location_key(const Variable& variable) {
    return {variable.location, variable.passage.component, variable.passage.patch};
  }

  // GLSL ES 1.00 §4.6.4
  void check_invariant_built_ins() const {
    if (consumer_.stage != Stage::fragment || producer_.all_invariant) return;
    if (consumer_.invariant_position && !producer_.invariant_position)
      fail("gl_FragCoord is invariant and gl_Position is not");
    if (consumer_.invariant_point && !producer_.invariant_point)
      fail("gl_PointCoord is invariant and gl_PointSize is not");
  }

  const Variable* find(const Variable& input) const {
    const auto named = by_name_.find(name_key(input));
    const Variable* namesake = named != by_name_.end() ? named->second : nullptr;
    if (input.is_built_in()) return namesake;
    const auto placed = input.location ? by_location_.find(location_key(input)) : by_location_.end();
    const Variable* neighbor = placed != by_location_.end() ? placed->second : nullptr;
    if (input.passage.block && namesake && !is_lenient()) return desktop_ && neighbor ? neighbor : namesake;
    if (input.location) return neighbor;
    return namesake && (desktop_ || !namesake->location) ? namesake : nullptr;
  }

  const Variable* source_of(const Variable& input) {
    const Variable* output = find(input);
    if (input.is_built_in()) return output;
    if (is_lenient()) return output && can_feed(*output, input) ? output : nullptr;
    if (!output) {
      if (input.used || is_exact()) report_unmatched(input);
    } else if (const char* what = difference(*output, input)) {
      fail("%s declare '%s' with different %s", stages().c_str(), input.name.c_str(), what);
    } else if (input.used && output->passage.stream != 0) {
      fail("'%s' is in a stream that is not rasterized", input.name.c_str());
    }
    return output;
  }

  // Desktop drivers link a plain input of a fragment shader that nothing writes.
  void report_unmatched(const Variable& input) {
    const std::string complaint =
        format_text("no output of the %s shader matches '%s'", name_of(producer_.stage), input.name.c_str());
    if (!desktop_ || consumer_.stage != Stage::fragment || input.passage.block || input.location)
      fail("%s", complaint.c_str());
    warnings_ += "WARNING: " + complaint + ", which reads as zero\n";
  }

  static bool can_feed(const Variable& output, const Variable& input) {
    return output.passage.patch == input.passage.patch && output.passage.stream == 0;
  }

  static const char* block_difference(const Variable& output, const Variable& input) {
    const std::optional<Membership>& from = output.passage.block;
    const std::optional<Membership>& to = input.passage.block;
    if (!from || !to) return from || to ? "kinds: only one is in a block" : nullptr;
    if (from->members != to->members || output.name != input.name) return "members in its block";
    if (!std::ranges::equal(from->dimensions, to->dimensions, {}, &Dimension::size, &Dimension::size))
      return "array sizes for its block";
    return location_key(output) != location_key(input) ? "locations" : nullptr;
  }

  const char* difference(const Variable& output, const Variable& input) const {
    Flags<Detail> details;
    if (!desktop_) details |= Detail::structure_names;
    if (is_exact()) details |= Detail::precisions;
    if (const char* what = block_difference(output, input)) return what;
    if (const char* what = type_difference(output, input, details)) return what;
    const Passage& from = output.passage;
    const Passage& to = input.passage;
    const uint32_t version = std::max(producer_.version, consumer_.version);
    if (from.patch != to.patch) return "qualifiers: only one is per patch";
    if (from.interpolation != to.interpolation && (!desktop_ || version < 440)) return "interpolation";
    if (desktop_ && version < 430 && (from.sampling == Sampling::sample) != (to.sampling == Sampling::sample))
      return "qualifiers: only one is per sample";
    const bool is_invariance_shared = desktop_ ? version < 420 : version == 100;
    if (is_invariance_shared && from.invariant != to.invariant && !(producer_.all_invariant && to.invariant))
      return "invariance";
    return nullptr;
  }

  const Shader& producer_;
  const Shader& consumer_;
  const bool desktop_;
  const bool separate_;
  std::map<NameKey, const Variable*> by_name_;
  std::map<LocationKey, const Variable*> by_location_;
  std::string warnings_;
};

using VaryingClaims = LocationClaims<std::tuple<bool, bool, Interpolation, Sampling, bool>>;

void claim_locations(VaryingClaims& claims, const Variable& variable, uint64_t location) {
  const Passage& passage = variable.passage;
  for (const Leaf& leaf : leaves_of(variable)) {
    const BasicType& type = leaf.variable->type;
    const uint32_t words = variable.members.empty() ? type.column_words() : 4 * type.column_locations();
    for (uint32_t i = 0; i < leaf.elements() * type.columns; ++i) {
      if (claims.claim(location, passage.component, words,
                       {type.numeric == NumericType::floating, type.is_wide, passage.interpolation,
                        passage.sampling, passage.patch}) != Aliasing::none)
        fail("'%s' cannot share location %u with another variable", variable.name.c_str(),
             static_cast<uint32_t>(location - 1));
    }
  }
}

// Returns the components of the varyings that are used, for each vertex and for the patch.
std::array<uint64_t, 2> check_locations(const Shader& shader, const std::vector<Variable>& variables,
                                        uint32_t components) {
  std::array<uint64_t, 2> used{};
  VaryingClaims claims;
  for (const Variable& variable : variables) {
    if (variable.is_built_in()) continue;
    const Passage& passage = variable.passage;
    if (variable.used) used[passage.patch ? 1 : 0] += uint64_t{variable.words()} * passage.copies();
    for (uint32_t copy = 0; variable.location && copy < passage.copies(); ++copy) {
      const uint64_t first =
          *variable.location + (passage.block ? uint64_t{copy} * passage.block->locations : 0);
      if (first + variable.locations() > components / 4)
        fail_limit("'%s' does not fit below location %u", variable.name.c_str(), components / 4);
      if (!shader.foreign) claim_locations(claims, variable, first);
    }
  }
  return used;
}

void check_components(const Shader& shader, const char* what, uint64_t used, uint32_t limit) {
  if (used > limit)
    fail_limit("the %s shader's %s need more than %u components", name_of(shader.stage), what, limit);
}

// Outputs that the next stage of the program does not read take no room.
void check_stage(const Environment& environment, const Shader& shader, bool is_last) {
  const auto stage = static_cast<size_t>(shader.stage);
  if (shader.stage != Stage::vertex) {
    const auto [each, patch] = check_locations(shader, shader.inputs, environment.input_components[stage]);
    check_components(shader, "input varyings", each, environment.input_components[stage]);
    check_components(shader, "patch varyings", patch, environment.patch_components);
  }
  if (shader.stage == Stage::fragment) return;
  const auto [each, patch] = check_locations(shader, shader.outputs, environment.output_components[stage]);
  if (is_last || shader.stage != Stage::vertex)
    check_components(shader, "output varyings", each, environment.output_components[stage]);
  check_components(shader, "patch varyings", patch, environment.patch_components);
  check_components(shader, "clip and cull distances", shader.clip_distances + shader.cull_distances,
                   environment.combined_distances);
  const uint64_t total = each * shader.primitives.vertices;
  if (shader.stage == Stage::geometry)
    check_components(shader, "vertices", total, environment.geometry_total_components);
  if (shader.stage == Stage::tess_control)
    check_components(shader, "vertices", total, environment.tess_control_total_components);
}

// GLSL 4.60 §7.1.1: stages that pass gl_PerVertex declare it alike, and those of a separable program must.
void check_per_vertex(const Shader& producer, const Shader& consumer, bool separable) {
  const auto is_read = [](const Variable& input) {
    return input.used && input.passage.built_in && input.passage.vertices != 0;
  };
  if (!consumer.is_desktop || consumer.foreign) return;
  const bool reads = std::ranges::any_of(consumer.inputs, is_read);
  const bool both_declare = producer.per_vertex_outputs && consumer.per_vertex_inputs;
  if ((reads || both_declare) && producer.per_vertex_outputs != consumer.per_vertex_inputs)
    fail("the %s and the %s shader declare gl_PerVertex differently", name_of(producer.stage),
         name_of(consumer.stage));
  if (reads && separable && !both_declare)
    fail("the %s shader of a separable program must redeclare gl_PerVertex", name_of(producer.stage));
}

}  // namespace

std::vector<Varying> match_varyings(const Shader& producer, const Shader& consumer, bool separate) {
  return Matcher(producer, consumer, separate).run();
}

std::string check_varyings(const Environment& environment, const LinkRequest& request) {
  std::string warnings;
  const Shader* next = nullptr;
  for (auto stage = kDrawStages.rbegin(); stage != kDrawStages.rend(); ++stage) {
    const Shader* shader = request.shader(*stage);
    if (!shader) continue;
    check_stage(environment, *shader, !next);
    if (next) {
      check_per_vertex(*shader, *next, request.separable);
      check_colors(*shader, *next);
      Matcher matcher(*shader, *next, false);
      matcher.run();
      warnings += matcher.warnings();
    }
    next = shader;
  }
  return warnings;
}

}  // namespace paneless::shader
