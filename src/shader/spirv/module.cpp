#include "shader/spirv/module.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "shader/environment.h"
#include "shader/error.h"

namespace paneless::shader {
namespace {

// The last version in which an entry point lists only its inputs and outputs.
constexpr uint32_t kVersion = 0x00010300;
constexpr size_t kHeaderWords = 5;
constexpr size_t kMaxInstructionWords = 0xFFFF;

Instruction read_instruction(std::span<const uint32_t> words) {
  Instruction instruction{static_cast<spv::Op>(words[0] & spv::OpCodeMask)};
  bool has_result = false;
  bool has_type = false;
  spv::HasResultAndType(instruction.op, &has_result, &has_type);
  const size_t first_operand = 1 + (has_type ? 1 : 0) + (has_result ? 1 : 0);
  if (words.size() < first_operand) fail_malformed();
  if (has_type) instruction.type = words[1];
  if (has_result) instruction.result = words[first_operand - 1];
  if ((has_type && instruction.type == 0) || (has_result && instruction.result == 0)) fail_malformed();
  instruction.operands.append(words.subspan(first_operand));
  return instruction;
}

// Writes an instruction whose first words are `head`, leaving out those that are zero.
void write(Binary& out, spv::Op op, std::initializer_list<uint32_t> head, const Words& operands) {
  const size_t start = out.size();
  out.push_back(op);
  for (const uint32_t word : head) {
    if (word != 0) out.push_back(word);
  }
  for (const uint32_t word : operands) out.push_back(word);
  if (out.size() - start > kMaxInstructionWords)
    fail("an array or a list has more than %zu elements", kMaxInstructionWords - 3);
  out[start] |= static_cast<uint32_t>(out.size() - start) << spv::WordCountShift;
}

void write(Binary& out, const Instruction& instruction) {
  write(out, instruction.op, {instruction.type, instruction.result}, instruction.operands);
}

void write_annotation(Binary& out, spv::Op whole_op, spv::Op member_op, Target target, Words operands) {
  const bool whole = target.member == Target::kWhole;
  if (!whole) operands.insert(0, {target.member});
  write(out, whole ? whole_op : member_op, {target.id}, operands);
}

Words encode_string(std::string_view text) {
  Words words;
  for (size_t i = 0; i <= text.size() / 4; ++i) words.push_back(0);
  std::memcpy(words.begin(), text.data(), text.size());
  return words;
}

Words operands_from(const Instruction& instruction, size_t first) {
  return Words(instruction.operands.from(first));
}

Words content_of(spv::Op op, Id type, const Words& operands) {
  Words content{op, type};
  content.append(operands);
  return content;
}

// A bit for each operand. The last two stand for all later ones, in turns.
uint32_t id_operands(uint32_t op) {
  switch (op) {
#include "id_operands.inc"
    default: return 0;
  }
}

void insert_ids(IdSet& ids, const Instruction& instruction) {
  ids.insert(instruction.type);
  ids.insert(instruction.result);
  for (size_t i = 0; i < instruction.operands.size(); ++i) {
    if (instruction.is_id(i)) ids.insert(instruction.operands[i]);
  }
}

}  // namespace

uint32_t Instruction::operator[](size_t index) const {
  if (index >= operands.size()) fail_malformed();
  return operands[index];
}

std::string Instruction::text(size_t first) const {
  if (first > operands.size()) fail_malformed();
  const auto* start = reinterpret_cast<const char*>(operands.begin() + first);
  return {start, strnlen(start, (operands.size() - first) * 4)};
}

bool Instruction::is_id(size_t index) const {
  return id_operands(op) >> (index < 32 ? index : 30 + index % 2) & 1;
}

size_t Module::ContentHash::operator()(const Words& content) const noexcept {
  uint64_t hash = 0;
  for (const uint32_t word : content) hash = (std::rotl(hash, 23) ^ word) * 0x9E3779B97F4A7C15;
  return hash;
}

Module::Module(spv::ExecutionModel model) : execution_model(model) {
  preamble = {{spv::OpCapability, 0, 0, {spv::CapabilityShader}},
              {spv::OpExtInstImport, 0, new_id(), encode_string("GLSL.std.450")},
              {spv::OpMemoryModel, 0, 0, {spv::AddressingModelLogical, spv::MemoryModelGLSL450}}};
}

Listing decode(std::span<const uint32_t> words) {
  if (words.size() < kHeaderWords || words[0] != spv::MagicNumber || words[3] > 2 * kMaxInstructions)
    fail_malformed();
  Listing listing{words[3]};
  listing.instructions.reserve(words.size() / 3);
  for (words = words.subspan(kHeaderWords); !words.empty();) {
    const size_t length = words[0] >> spv::WordCountShift;
    if (length == 0 || length > words.size()) fail_malformed();
    if (listing.instructions.emplace_back(read_instruction(words.first(length))).result >= listing.bound)
      fail_malformed();
    words = words.subspan(length);
  }
  return listing;
}

Module::Module(Listing listing) : bound_(listing.bound) {
  IdSet relaxed(bound_);
  Function* function = nullptr;
  for (Instruction& instruction : listing.instructions) {
    if (instruction.op == spv::OpFunction) function = &functions[instruction.result];
    if (function) {
      instruction.relaxed = relaxed.contains(instruction.result);
      function->push_back(std::move(instruction));
    } else if (instruction.op == spv::OpDecorate && instruction[1] == spv::DecorationRelaxedPrecision) {
      relaxed.insert(instruction[0]);
    } else {
      if (instruction.op == spv::OpVariable && relaxed.contains(instruction.result))
        decorate(instruction.result, spv::DecorationRelaxedPrecision);
      read_global(std::move(instruction));
    }
  }
  if (!functions.contains(entry_point)) fail_malformed();
}

void Module::read_global(Instruction instruction) {
  const Instruction& in = instruction;
  switch (in.op) {
    case spv::OpCapability:
    case spv::OpExtension:
    case spv::OpExtInstImport:
    case spv::OpMemoryModel: return preamble.push_back(std::move(instruction));
    case spv::OpEntryPoint:
      execution_model = in[0];
      entry_point = in[1];
      return;
    case spv::OpExecutionMode: {
      Words& operands = execution_modes[in[1]];
      operands = operands_from(in, 2);
      return;
    }
    case spv::OpName: {
      const Target target(in[0]);
      names_[target] = in.text(1);
      return;
    }
    case spv::OpMemberName: {
      const Target target(in[0], in[1]);
      names_[target] = in.text(2);
      return;
    }
    case spv::OpDecorate: {
      const uint32_t decoration = in[1];
      return decorate(in[0], decoration, operands_from(in, 2));
    }
    case spv::OpMemberDecorate: {
      const uint32_t decoration = in[2];
      return decorate({in[0], in[1]}, decoration, operands_from(in, 3));
    }
    case spv::OpVariable: add_variable(std::move(instruction)); return;
    default:
      if (in.result != 0 && in.op != spv::OpString) add_definition(std::move(instruction));
  }
}

Binary Module::words() const {
  Binary out{spv::MagicNumber, kVersion, 0, bound_, 0};
  for (const Instruction& instruction : preamble) write(out, instruction);

  Words entry = encode_string("main");
  entry.insert(0, {execution_model, entry_point});
  for (const Instruction& variable : variables) {
    if (variable[0] == spv::StorageClassInput || variable[0] == spv::StorageClassOutput) {
      entry.push_back(variable.result);
    }
  }
  write(out, spv::OpEntryPoint, {}, entry);
  for (auto [mode, operands] : execution_modes) {
    operands.insert(0, {mode});
    write(out, spv::OpExecutionMode, {entry_point}, operands);
  }

  for (const auto& [target, name] : names_) {
    write_annotation(out, spv::OpName, spv::OpMemberName, target, encode_string(name));
  }
  for (const auto& [target, decorations] : decorations_) {
    for (auto [decoration, operands] : decorations) {
      operands.insert(0, {decoration});
      write_annotation(out, spv::OpDecorate, spv::OpMemberDecorate, target, std::move(operands));
    }
  }
  for (const auto& [id, function] : functions) {
    for (const Instruction& instruction : function) {
      if (instruction.relaxed)
        write(out, spv::OpDecorate, {instruction.result}, {spv::DecorationRelaxedPrecision});
    }
  }

  for (const Instruction& instruction : definitions_) write(out, instruction);
  for (const Instruction& instruction : variables) write(out, instruction);
  for (const auto& [id, function] : functions) {
    for (const Instruction& instruction : function) write(out, instruction);
  }
  return out;
}

bool Module::has_capability(spv::Capability capability) const {
  return std::ranges::any_of(preamble, [&](const Instruction& known) {
    return known.op == spv::OpCapability && known[0] == capability;
  });
}

void Module::require(spv::Capability capability) {
  if (!has_capability(capability)) preamble.insert(preamble.begin(), {spv::OpCapability, 0, 0, {capability}});
}

void Module::require(std::string_view extension) {
  const Words name = encode_string(extension);
  if (std::ranges::find(preamble, name, &Instruction::operands) != preamble.end()) return;
  const auto place =
      std::ranges::find_if(preamble, [](const Instruction& each) { return each.op != spv::OpCapability; });
  preamble.insert(place, {spv::OpExtension, 0, 0, name});
}

Id Module::glsl_instructions() {
  const auto known = std::ranges::find(preamble, spv::OpExtInstImport, &Instruction::op);
  if (known != preamble.end()) return known->result;
  const auto place = std::ranges::find(preamble, spv::OpMemoryModel, &Instruction::op);
  return preamble.insert(place, {spv::OpExtInstImport, 0, new_id(), encode_string("GLSL.std.450")})->result;
}

Stage Module::stage() const {
  const auto* model = std::ranges::find(kModelsOfStages, execution_model);
  if (model == kModelsOfStages.end()) fail_malformed();
  return kStages[model - kModelsOfStages.begin()];
}

IdSet Module::used_ids() const {
  IdSet ids(bound_);
  for (const auto& [id, function] : functions) {
    for (const Instruction& instruction : function) insert_ids(ids, instruction);
  }
  return ids;
}

void Module::strip() {
  IdSet used = used_ids();
  const auto unused = [&](const Instruction& instruction) { return !used.contains(instruction.result); };
  std::erase_if(variables, unused);
  for (const Instruction& variable : variables) insert_ids(used, variable);
  // A definition comes after all that it uses.
  for (auto it = definitions_.rbegin(); it != definitions_.rend(); ++it) {
    if (!unused(*it)) insert_ids(used, *it);
  }

  std::erase_if(definitions_, unused);
  std::erase_if(id_by_content_, [&](const auto& entry) { return !used.contains(entry.second); });
  positions_.clear();
  for (size_t i = 0; i < definitions_.size(); ++i)
    set_position(definitions_[i].result, Position::List::definitions, i);
  for (size_t i = 0; i < variables.size(); ++i)
    set_position(variables[i].result, Position::List::variables, i);
  if (!used.contains(push_constants_)) push_constants_ = 0;

  names_.clear();
  std::erase_if(decorations_, [&](const auto& entry) { return !used.contains(entry.first.id); });
  for (auto& [target, decorations] : decorations_) {
    decorations.erase(decorations.lower_bound(note_low_precision), decorations.end());
  }
}

void Module::set_position(Id id, Position::List list, size_t index) {
  if (id >= positions_.size()) positions_.resize(bound_);
  if (positions_[id].list != Position::List::none) fail_malformed();
  positions_[id] = {list, static_cast<uint32_t>(index)};
}

Id Module::add_definition(Instruction instruction) {
  // With every operand defined earlier, no type can contain itself.
  for (size_t i = 0; i < instruction.operands.size(); ++i) {
    if (instruction.is_id(i) && !is_in(Position::List::definitions, instruction.operands[i]))
      fail_malformed();
  }
  const Id id = instruction.result;
  set_position(id, Position::List::definitions, definitions_.size());
  const spv::Op op = instruction.op;
  if (op != spv::OpTypeArray && op != spv::OpTypeRuntimeArray && op != spv::OpTypeStruct) {
    id_by_content_.emplace(content_of(op, instruction.type, instruction.operands), id);
  }
  definitions_.push_back(std::move(instruction));
  return id;
}

const Instruction& Module::definition(Id id) const {
  if (!is_in(Position::List::definitions, id)) fail_malformed();
  return definitions_[positions_[id].index];
}

std::optional<uint32_t> Module::constant_value(Id id) const {
  if (!is_in(Position::List::definitions, id) || kind(id) != spv::OpConstant) return std::nullopt;
  return definition(id)[0];
}

Id Module::define(spv::Op op, Id type, const Words& operands) {
  const auto found = id_by_content_.find(content_of(op, type, operands));
  return found != id_by_content_.end() ? found->second : add_definition({op, type, new_id(), operands});
}

Id Module::define_distinct(spv::Op op, const Words& operands, Id type) {
  return add_definition({op, type, new_id(), operands});
}

Id Module::vector_type(Id scalar, uint32_t components) {
  return components == 1 ? scalar : define(spv::OpTypeVector, 0, {scalar, components});
}

Id Module::float_constant(float value) {
  return define(spv::OpConstant, float_type(), {std::bit_cast<uint32_t>(value)});
}

uint32_t Module::element_count(Id type) const {
  const Instruction& defined = definition(type);
  switch (defined.op) {
    case spv::OpTypeVector:
    case spv::OpTypeMatrix: return std::min(defined[1], 4U);
    case spv::OpTypeArray: return constant_value(defined[1]).value_or(0);
    case spv::OpTypeStruct: return static_cast<uint32_t>(defined.operands.size());
    default: return 0;
  }
}

Id Module::element_type(Id type, uint32_t index) const {
  const Instruction& defined = definition(type);
  if (!defined.is_id(0)) fail_malformed();
  return defined[defined.op == spv::OpTypeStruct ? index : 0];
}

bool Module::is_array(Id type) const {
  return kind(type) == spv::OpTypeArray || kind(type) == spv::OpTypeRuntimeArray;
}

Id Module::without_arrays(Id type) const {
  while (is_array(type)) type = element_type(type);
  return type;
}

Id Module::add_variable(uint32_t storage, Id type) {
  return add_variable({spv::OpVariable, pointer_type(storage, type), new_id(), {storage}});
}

Id Module::add_variable(Instruction instruction) {
  set_position(instruction.result, Position::List::variables, variables.size());
  if (instruction[0] == spv::StorageClassPushConstant) push_constants_ = instruction.result;
  return variables.emplace_back(std::move(instruction)).result;
}

Instruction& Module::variable(Id id) {
  if (!is_in(Position::List::variables, id)) fail_malformed();
  return variables[positions_[id].index];
}

const std::string& Module::name(Target target) const {
  static const auto* const kNone = new std::string;
  const auto found = names_.find(target);
  return found != names_.end() ? found->second : *kNone;
}

const Decorations& Module::decorations(Target target) const {
  static const auto* const kNone = new Decorations;
  const auto found = decorations_.find(target);
  return found != decorations_.end() ? found->second : *kNone;
}

std::optional<uint32_t> Module::value(Target target, uint32_t decoration) const {
  const Decorations& all = decorations(target);
  const auto found = all.find(decoration);
  if (found == all.end() || found->second.empty()) return std::nullopt;
  return found->second[0];
}

void Module::decorate(Target target, uint32_t decoration, Words operands) {
  decorations_[target][decoration] = std::move(operands);
}

void Module::undecorate(Target target, uint32_t decoration) {
  if (const auto found = decorations_.find(target); found != decorations_.end())
    found->second.erase(decoration);
}

void Module::copy_decorations(Target from, Target to) {
  if (const auto found = decorations_.find(from); found != decorations_.end())
    decorations_[to] = found->second;
}

}  // namespace paneless::shader
