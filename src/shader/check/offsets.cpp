// `offset` and `align` in uniform and storage blocks (GLSL 4.60 §4.4.5, OpenGL 4.6 §7.6.2.2).
#include "shader/check/declarations.h"

namespace paneless::shader::glsl {
namespace {

struct Extent {
  uint64_t size;
  uint64_t alignment;
};

uint64_t round_up(uint64_t value, uint64_t multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

// `least` is the alignment of arrays and structures: 16 in std140.
Extent extent_of(const Type& type, bool row_major, uint64_t least) {
  const auto repeated = [&](Extent element, uint64_t count) {
    const uint64_t alignment = std::max(element.alignment, least);
    return Extent{round_up(element.size, alignment) * count, alignment};
  };
  if (type.array) return repeated(extent_of(type.without_arrays(), row_major, least), type.elements());
  if (type.is_matrix())
    return repeated(extent_of(basic(type.scalar, row_major ? type.columns : type.rows), false, least),
                    row_major ? type.rows : type.columns);
  if (!type.structure) {
    const uint64_t bytes = is_wide(type.scalar) ? 8 : 4;
    return {bytes * type.rows, bytes * std::bit_ceil(type.rows)};
  }
  Extent whole{0, 1};
  for (const Member& member : type.structure->members) {
    const Extent part = extent_of(member.type, row_major, least);
    whole = {round_up(whole.size, part.alignment) + part.size, std::max(whole.alignment, part.alignment)};
  }
  return repeated(whole, 1);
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
    const Extent extent = extent_of(member.type, member.layout.value(Setting::row_major) != 0,
                                    packing == BlockPacking::std140 ? 16 : 1);
    const uint32_t align = member.layout[Setting::align].value_or(block[Setting::align].value_or(1));
    if (!std::has_single_bit(align)) fail_at(name, "'align' must be a power of two");
    const std::optional<uint32_t> written = member.layout[Setting::offset];
    if (written && *written % extent.alignment != 0)
      fail_at(name, "the offset of '{}' must be a multiple of {}", name.text, extent.alignment);
    if (written && *written < end)
      fail_at(name, "the offset of '{}' must be at least {}, where the member before it ends", name.text,
              end);
    const uint64_t offset = round_up(written ? *written : end, std::max<uint64_t>(align, extent.alignment));
    end = offset + extent.size;
    if (end > INT32_MAX) fail_at(at, "block '{}' is larger than 2 GiB", at.text);
    member.layout.set(Setting::offset, static_cast<uint32_t>(offset));
  }
}

}  // namespace paneless::shader::glsl
