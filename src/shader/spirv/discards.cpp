#include "shader/spirv/discards.h"

namespace paneless::shader {
namespace {

using namespace spv;

struct Summary {
  bool kills = false;
  bool derives = false;
  bool derives_after_kill = false;
};

bool takes_derivatives(Op op) {
  return op == OpImageSampleImplicitLod || op == OpImageSampleDrefImplicitLod ||
         op == OpImageSampleProjImplicitLod || op == OpImageSampleProjDrefImplicitLod ||
         op == OpImageQueryLod || (op >= OpDPdx && op <= OpFwidthCoarse);
}

Summary summarize(const Module& module, Id function, std::map<Id, Summary>& known) {
  if (const auto [found, is_new] = known.try_emplace(function); !is_new) return found->second;
  Summary all;
  Summary loop;  // The outermost that is open, whose start comes after its end too.
  Id loop_end = 0;
  for (const Instruction& instruction : module.functions.at(function)) {
    const Op op = instruction.op;
    if (op == OpLabel && instruction.result == loop_end) loop_end = 0;
    if (loop_end == 0) loop = {};
    if (op == OpLoopMerge && loop_end == 0) loop_end = instruction[0];
    const Summary step = op == OpFunctionCall
                             ? summarize(module, instruction[0], known)
                             : Summary{op == OpKill || op == OpTerminateInvocation, takes_derivatives(op)};
    all.derives_after_kill |=
        step.derives_after_kill || (step.derives && all.kills) || (step.kills && loop.derives);
    all.kills |= step.kills;
    all.derives |= step.derives;
    loop.derives |= step.derives;
  }
  return known[function] = all;
}

}  // namespace

bool derives_after_kill(const Module& module) {
  std::map<Id, Summary> known;
  return module.stage() == Stage::fragment && summarize(module, module.entry_point, known).derives_after_kill;
}

}  // namespace paneless::shader
