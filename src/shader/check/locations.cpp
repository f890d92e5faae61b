// The locations and components that inputs and outputs take (GLSL 4.60 §4.4.1, §4.4.2).
#include "shader/check/declarations.h"
#include "shader/spirv/location_claims.h"

namespace paneless::shader::glsl {
namespace {

// Far above the limits of any context, which a link applies.
constexpr uint64_t kLastCheckedLocation = 1024;

uint32_t words_in_column(const Type& type) {
  return type.rows * (is_wide(type.scalar) ? 2 : 1);
}

// The locations of one interface.
class Locations {
 public:
  // Null, or what is wrong.
  const char* claim(const Type& type, uint64_t location, uint32_t component, Flags<Qualifier> qualifiers) {
    const uint64_t stride = locations_of(type.without_arrays());
    for (uint64_t i = 0; i < type.elements() && location < kLastCheckedLocation; ++i, location += stride) {
      if (const char* fault = type.structure ? claim_members(*type.structure, location, qualifiers)
                                             : claim_columns(type, location, component, qualifiers))
        return fault;
    }
    return nullptr;
  }

  const char* claim_members(const Structure& structure, uint64_t location, Flags<Qualifier> qualifiers) {
    for (const Member& member : structure.members) {
      location = member.layout[Setting::location].value_or(location);
      if (const char* fault = claim(member.type, location, member.layout.value(Setting::component),
                                    qualifiers | member.qualifiers))
        return fault;
      location += locations_of(member.type);
    }
    return nullptr;
  }

 private:
  const char* claim_columns(const Type& type, uint64_t location, uint32_t component,
                            Flags<Qualifier> qualifiers) {
    qualifiers.remove(~(kAuxiliaries | Flags{Qualifier::flat, Qualifier::noperspective}));
    // The sign of an integer does not count.
    const Scalar scalar = is_real(type.scalar)   ? type.scalar
                          : is_wide(type.scalar) ? Scalar::int64
                                                 : Scalar::int32;
    for (uint32_t column = 0; column < type.columns; ++column) {
      const Aliasing aliasing =
          claims_.claim(location, component, words_in_column(type), {scalar, qualifiers});
      if (aliasing == Aliasing::overlap) return "shares a location with";
      if (aliasing == Aliasing::mismatch)
        return "differs in type or interpolation from what shares its location,";
    }
    return nullptr;
  }

  LocationClaims<std::pair<Scalar, Flags<Qualifier>>> claims_;
};

}  // namespace

uint64_t locations_of(const Type& type) {
  if (!type.structure) return type.elements() * type.columns * (words_in_column(type) > 4 ? 2 : 1);
  uint64_t sum = 0;
  for (const Member& member : type.structure->members) sum += locations_of(member.type);
  return type.elements() * sum;
}

void check_component(const Token& name, const Type& type, const Layout& layout) {
  const std::optional<uint32_t> component = layout[Setting::component];
  if (!component) return;
  if (!layout.has(Setting::location)) fail_at(name, "layout(component) needs a location");
  if (type.structure || type.columns > 1) fail_at(name, "layout(component) cannot qualify '{}'", type);
  if (uint64_t{*component} + words_in_column(type) > 4 || (is_wide(type.scalar) && *component % 2 != 0))
    fail_at(name, "'{}' cannot start at component {}", type, *component);
}

void check_locations(Context& context) {
  const Language& language = context.language;
  std::map<std::tuple<Storage, bool, uint32_t>, Locations> interfaces;
  for (const Variable* variable : context.unit.interface) {
    const Layout& layout = variable->layout;
    const bool is_output = variable->storage == Storage::output;
    // In OpenGL, attributes may alias as long as no path reads both.
    if (!is_output &&
        (variable->storage != Storage::input || (language.stage == Stage::vertex && !language.is_es())))
      continue;
    if (!layout.has(Setting::location) &&
        !(variable->type.is_block() && variable->type.structure->members[0].layout.has(Setting::location)))
      continue;

    const Type type = is_per_vertex(language.stage, *variable) ? variable->type.element() : variable->type;
    Locations& locations = interfaces[{variable->storage, variable->qualifiers.any(Qualifier::patch),
                                       layout.value(Setting::index)}];
    const char* fault = locations.claim(type, layout.value(Setting::location),
                                        layout.value(Setting::component), variable->qualifiers);
    if (!fault) continue;
    const Token& name = *variable->declaration;
    const std::string message =
        sentence("'{}' {} another {}", name.text, fault, is_output ? "output" : "input");
    if (language.is_es()) fail_at(name, message);
    context.fail_at_link(&name, message);
  }
}

}  // namespace paneless::shader::glsl
