// `offset` and `align` in uniform and storage blocks (GLSL 4.60 §4.4.5, OpenGL 4.6 §7.6.2.2).
#include "shader/check/declarations.h"
#include "shader/spirv/footprint.h"

namespace paneless::shader::glsl {
namespace {

Footprint footprint_of(const Type& type, bool row_major, Packing packing) {
  if (type.array)
    return footprint_of(type.without_arrays(), row_major, packing).repeated(type.elements(), packing);
  if (type.is_matrix())
    return Footprint::of_vector(row_major ? type.columns : type.rows, is_wide(type.scalar))
        .repeated(row_major ? type.rows : type.columns, packing);
  if (!type.structure) return Footprint::of_vector(type.rows, is_wide(type.scalar));
  Footprint whole;
  for (const Member& member : type.structure->members) {
    const Footprint part = footprint_of(member.type, row_major, packing);
    whole.add(part, whole.offset_for(part));
  }
  return whole.padded(packing);
}

}  // namespace

void place_members(const Token& at, const Layout& block, MemberList& members) {
  constexpr Flags<Setting> kPlacing{Setting::offset, Setting::align};
  if (!block.has(kPlacing) && std::ranges::none_of(members.members(), [&](const Member& member) {
        return member.layout.has(kPlacing);
      }))
    return;
  const auto packing = static_cast<BlockPacking>(block.value(Setting::packing));
  if (packing != BlockPacking::std140 && packing != BlockPacking::std430)
    fail_at(at, "'offset' and 'align' need layout(std140) or layout(std430)");
  if (!std::has_single_bit(block[Setting::align].value_or(1))) fail_at(at, "'align' must be a power of two");

  uint64_t end = 0;
  for (size_t i = 0; i < members.members().size(); ++i) {
    Member& member = members.members()[i];
    const Token& name = members.name_of(i);
    const Footprint footprint =
        footprint_of(member.type, member.layout.value(Setting::row_major) != 0,
                     packing == BlockPacking::std140 ? Packing::std140 : Packing::std430);
    const uint32_t align = member.layout[Setting::align].value_or(block[Setting::align].value_or(1));
    if (!std::has_single_bit(align)) fail_at(name, "'align' must be a power of two");
    const std::optional<uint32_t> written = member.layout[Setting::offset];
    if (written && *written % footprint.alignment != 0)
      fail_at(name, "the offset of '{}' must be a multiple of {}", name.text, footprint.alignment);
    if (written && *written < end)
      fail_at(name, "the offset of '{}' must be at least {}, where the member before it ends", name.text,
              end);
    const uint64_t offset =
        align_up(written ? *written : end, std::max<uint64_t>(align, footprint.alignment));
    end = offset + footprint.size;
    if (end > INT32_MAX) fail_at(at, "block '{}' is larger than 2 GiB", at.text);
    member.layout.set(Setting::offset, static_cast<uint32_t>(offset));
  }
}

}  // namespace paneless::shader::glsl
