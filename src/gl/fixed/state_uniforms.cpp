#include "gl/fixed/state_uniforms.h"

#include "gl/program/linked_program.h"

namespace paneless::gl {
namespace {

constexpr size_t kMaxKnownShaders = 4096;

}  // namespace

const StateUniforms::Slots& StateUniforms::slots_of(const shader::Shader& shader, bool is_fixed) {
  if (const auto found = known_.find(shader.serial); found != known_.end()) return found->second;
  Slots slots;
  for (const shader::Variable& uniform : shader.uniforms) {
    if (!uniform.used || uniform.type.has_unit() || !(is_fixed || uniform.is_conventional())) continue;
    const auto [value, first] =
        is_fixed ? numbered_value(uniform.name) : std::pair(&built_in_value(uniform.name), 0U);
    const uint32_t stride = uniform.dimensions.empty() ? 0 : uniform.dimensions[0].stride;
    for (uint32_t i = 0; i < uniform.elements(); ++i)
      slots.push_back({value, first + i, uniform.offset + i * stride});
  }
  if (known_.size() == kMaxKnownShaders) known_.clear();
  return known_[shader.serial] = std::move(slots);
}

void StateUniforms::adopt(Executable& executable, const Shading& shading, const LinkedProgram* fixed) {
  static const FixedValue& clip_plane = *numbered_value("clip_plane").first;
  static const FixedValue& alpha_test = *numbered_value("alpha_test").first;
  static const FixedValue& stipple = *numbered_value("stipple").first;
  const shader::FixedSteps& steps = shading.steps;
  copies_in_use_ = 0;
  shaders_read_material_ = false;
  for (const Stage stage : kDrawStages) {
    const shader::Shader* shader = shading.shader(stage);
    if (!shader || !executable.program) continue;
    const uint32_t set = descriptor_set_of(stage);
    Copy& copy = copies_[set];
    copy.slots = slots_of(*shader, shading.of(stage) == fixed);
    shaders_read_material_ |=
        shading.of(stage) != fixed && std::ranges::any_of(copy.slots, [](const Slot& slot) {
          return slot.value->stale_after.any(Dirty::fixed_current);
        });
    const uint32_t end = shader->uniform_bytes;
    if (stage == Stage::fragment) {
      if (steps.alpha_failures) copy.slots.push_back({&alpha_test, 0, end});
      if (steps.stipples)
        copy.slots.push_back({&stipple, 0, end + uint32_t{offsetof(shader::StepUniforms, stipple)}});
    } else if (stage == shading.last_vertex_stage()) {
      for (const uint32_t i : SetBits(steps.clip_planes))
        copy.slots.push_back({&clip_plane, i, end + i * clip_plane.size});
    }
    if (copy.slots.empty()) continue;

    copy.bytes.assign(end + shading.step_bytes(stage), {});
    copy.original_revision.reset();
    copy.original =
        std::exchange(executable.stages[set], {copy.bytes, &copy.revision, executable.stages[set].sources});
    copies_in_use_ |= 1U << set;
  }
}

// Takes all that lies between the slots.
void StateUniforms::Copy::follow_original() {
  const Bytes from = original.uniforms;
  size_t at = 0;
  const auto take_up_to = [&](size_t end) {
    if (at < end) std::memcpy(&bytes[at], &from[at], end - at);
  };
  for (const Slot& slot : slots) {
    take_up_to(std::min<size_t>(slot.offset, from.size()));
    at = slot.offset + slot.value->size;
  }
  take_up_to(from.size());
  original_revision = *original.uniform_revision;
  ++revision;
}

void StateUniforms::refresh(Context& gl, const DrawInputs& draw) {
  for (const uint32_t set : SetBits(copies_in_use_)) {
    Copy& copy = copies_[set];
    const Flags<Dirty> stale = copy.original_revision ? gl.dirty() : Flags<Dirty>::all();
    if (copy.original_revision != *copy.original.uniform_revision) copy.follow_original();
    if (!stale.any()) continue;
    for (const auto& [value, index, offset] : copy.slots) {
      if (!stale.any(value->stale_after)) continue;
      value->write(gl, draw, index, &copy.bytes[offset]);
      ++copy.revision;
    }
  }
}

}  // namespace paneless::gl
