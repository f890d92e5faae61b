#include "shader/foreign.h"

#include <set>

#include "shader/error.h"
#include "shader/language/version.h"
#include "shader/spirv/import.h"

namespace paneless::shader {

std::optional<std::vector<uint32_t>> spirv_words(Bytes binary) {
  if (binary.empty() || binary.size() % 4 != 0) return std::nullopt;
  std::vector<uint32_t> words(binary.size() / 4);
  std::memcpy(words.data(), binary.data(), binary.size());
  if (words[0] != spv::MagicNumber) {
    for (uint32_t& word : words) word = __builtin_bswap32(word);
  }
  try {
    decode(words);
  } catch (const Error&) {
    return std::nullopt;
  }
  return words;
}

std::string what_is_lacking(const ForeignModule& foreign, Stage stage) {
  bool has_entry_point = false;
  std::set<uint32_t> ids;
  for (const Instruction& each : decode(foreign.words).instructions) {
    has_entry_point = has_entry_point || is_entry_point(each, stage, foreign.entry_point);
    if (each.op == spv::OpDecorate && each.operands.size() == 3 && each[1] == spv::DecorationSpecId)
      ids.insert(each[2]);
  }
  if (!has_entry_point)
    return format_text("the module has no %s entry point '%s'", name_of(stage), foreign.entry_point.c_str());
  for (const auto& [id, value] : foreign.constants) {
    if (!ids.contains(id)) return format_text("the module has no specialization constant %u", id);
  }
  return "";
}

}  // namespace paneless::shader
