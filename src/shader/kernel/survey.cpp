#include "shader/kernel/survey.h"

#include <algorithm>

#include "shader/environment.h"
#include "shader/spirv/discards.h"
#include "shader/spirv/module.h"
#include "shader/spirv/passes.h"

namespace paneless::shader {
namespace {

using namespace spv;

constexpr std::pair<BuiltIn, std::string_view> kBuiltIns[] = {
    {BuiltInBaseInstance, "base_instance"},  {BuiltInBaseVertex, "base_vertex"},
    {BuiltInClipDistance, "clip_distances"}, {BuiltInDrawIndex, "draw_index"},
    {BuiltInFragCoord, "frag_coord"},        {BuiltInFragDepth, "frag_depth"},
    {BuiltInFrontFacing, "is_front_facing"}, {BuiltInInstanceIndex, "instance_index"},
    {BuiltInPointSize, "point_size"},        {BuiltInPosition, "position"},
    {BuiltInVertexIndex, "vertex_index"},
};

// In scalar operations, as a GPU's units for arithmetic and for textures compare.
constexpr float kCostOfLookUp = 32;
constexpr float kCostOfExtendedInstruction = 4;
// The guesses for a loop with no constant limit, and for such a one inside another.
constexpr float kIterations = 16;
constexpr float kInnerIterations = 4;
// A higher limit is likely a guard, which the loop seldom reaches.
constexpr uint32_t kMostIterations = 256;

float cost_of(const Module& module, const Instruction& instruction) {
  const Op op = instruction.op;
  if (op >= OpImageSampleImplicitLod && op <= OpImageRead) return kCostOfLookUp;
  if (op != OpExtInst && (op < OpConvertFToU || op > OpBitCount)) return 0;
  const auto scalars = static_cast<float>(std::max(module.element_count(instruction.type), 1U));
  const bool is_long = op == OpExtInst || (op >= OpVectorTimesMatrix && op <= OpDot);
  return is_long ? kCostOfExtendedInstruction * scalars : scalars;
}

// Of the loop whose header starts `code`, if its first test is against a constant.
std::optional<float> iterations_of(const Module& module, std::span<const Instruction> code) {
  for (const Instruction& instruction : code) {
    if (instruction.op == OpBranchConditional) break;
    if (instruction.op < OpULessThan || instruction.op > OpSLessThanEqual) continue;
    if (const std::optional<uint32_t> limit = module.constant_value(instruction[1]))
      return static_cast<float>(std::min(*limit, kMostIterations));
  }
  return std::nullopt;
}

// Follows the code through its calls.
class Flow {
 public:
  struct Summary {
    float operations = 0;
    bool loops = false;
    bool demotes = false;
    int kill_depth = -1;  // The most calls that lead to an OpKill.
  };

  explicit Flow(const Module& module) : module_(module) {}

  const Summary& of(Id function) {
    const auto [place, is_new] = known_.try_emplace(function);
    if (is_new) place->second = summarize(module_.functions.at(function));
    return place->second;
  }

 private:
  Summary summarize(const Function& code) {
    Summary all;
    std::vector<std::pair<Id, float>> loops;  // The merge block of each open one, and how often it runs.
    for (const Instruction& instruction : code) {
      const Op op = instruction.op;
      if (op == OpLoopMerge) {
        const float iterations = iterations_of(module_, {&instruction, code.data() + code.size()})
                                     .value_or(loops.empty() ? kIterations : kInnerIterations);
        loops.emplace_back(instruction[0], iterations * (loops.empty() ? 1 : loops.back().second));
      }
      if (op == OpLabel && !loops.empty() && loops.back().first == instruction.result) loops.pop_back();

      Summary step{cost_of(module_, instruction), op == OpLoopMerge};
      step.demotes = op == OpDemoteToHelperInvocationEXT;
      if (op == OpKill || op == OpTerminateInvocation) step.kill_depth = 0;
      if (op == OpFunctionCall) {
        step = of(instruction[0]);
        step.kill_depth += step.kill_depth >= 0;
      }
      all.operations += step.operations * (loops.empty() ? 1 : loops.back().second);
      all.loops |= step.loops;
      all.demotes |= step.demotes;
      all.kill_depth = std::max(all.kill_depth, step.kill_depth);
    }
    return all;
  }

  const Module& module_;
  std::map<Id, Summary> known_;
};

// The linker can offset an index into an array of descriptors, but not the whole array.
bool passes_on_array(const Module& module, const Instruction& variable) {
  if (!module.is_array(module.pointee(variable.type))) return false;
  return std::ranges::any_of(module.functions, [&](const auto& function) {
    return std::ranges::any_of(function.second, [&](const Instruction& use) {
      return (use.op == OpFunctionCall || use.op == OpLoad) &&
             std::ranges::count(use.operands, variable.result) != 0;
    });
  });
}

void survey_variable(const Module& module, const Instruction& variable, StageSurvey& survey) {
  const Id id = variable.result;
  if (module.has(id, DecorationBinding) && passes_on_array(module, variable))
    survey.obstacle = "a shader passes on an array of samplers";
  if (variable[0] != StorageClassInput && variable[0] != StorageClassOutput) return;
  if (const std::optional<uint32_t> location = module.value(id, DecorationLocation)) {
    if (module.has(id, DecorationIndex)) survey.obstacle = "a shader has a second colour for blending";
    if (variable[0] == StorageClassOutput) return;
    survey.input_locations = std::max(survey.input_locations, *location + 1);
    if (module.has(id, DecorationNoPerspective)) survey.screen_space_locations |= 1U << *location;
    return;
  }
  const uint32_t built_in = module.value(id, DecorationBuiltIn).value_or(BuiltInMax);
  const bool is_clip_distance = built_in == BuiltInClipDistance;
  if (kernel_variable_for(built_in).empty() || (is_clip_distance && variable[0] == StorageClassInput))
    survey.obstacle = "a shader uses a built-in variable that only the hardware has";
  if (is_clip_distance) survey.clip_distances = module.element_count(module.pointee(variable.type));
  survey.writes_depth |= built_in == BuiltInFragDepth;
}

}  // namespace

StageSurvey survey_stage(std::span<const uint32_t> spirv) {
  const Module module(spirv);
  StageSurvey survey;
  for (const Instruction& variable : module.variables) survey_variable(module, variable, survey);
  if (module.has_capability(CapabilitySampleRateShading) ||
      module.has_capability(CapabilityInterpolationFunction))
    survey.obstacle = "a shader chooses where it interpolates";
  if (std::ranges::any_of(module.preamble, is_subgroup_capability))
    survey.obstacle = "a shader asks its subgroup";
  if (module.execution_modes.contains(ExecutionModeEarlyFragmentTests))
    survey.obstacle = "a shader asks for early tests";
  if (module.bound() > kMaxInstructions / 4) survey.obstacle = "a shader is too long";

  const Flow::Summary flow = Flow(module).of(module.entry_point);
  survey.operations = flow.operations;
  survey.discards = flow.kill_depth >= 0 || flow.demotes;
  // In a kernel, OpKill returns. The rest of its quad goes on without it, and so does its caller. The entry
  // point calls main(), and has no loop of its own.
  if (derives_after_kill(module)) survey.obstacle = "a shader takes derivatives after a discard";
  if (flow.kill_depth > 1 && flow.loops) survey.obstacle = "a shader with a loop discards in a function";
  return survey;
}

std::string_view kernel_variable_for(uint32_t built_in) {
  for (const auto& [known, name] : kBuiltIns) {
    if (known == built_in) return name;
  }
  return {};
}

}  // namespace paneless::shader
