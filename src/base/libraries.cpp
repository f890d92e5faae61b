#include "base/libraries.h"

#include <unwind.h>

namespace paneless {

std::vector<dl_phdr_info> loaded_libraries(std::string_view prefix) {
  constexpr size_t kMostLibraries = 32;
  struct Search {
    std::string_view prefix;
    std::vector<dl_phdr_info> found;
  } search{prefix};
  search.found.reserve(kMostLibraries);  // Nothing may throw while the loader holds its lock.
  dl_iterate_phdr(
      [](dl_phdr_info* library, size_t, void* argument) {
        auto& [wanted, found] = *static_cast<Search*>(argument);
        if (file_name(library->dlpi_name).starts_with(wanted)) found.push_back(*library);
        return found.size() == kMostLibraries ? 1 : 0;
      },
      &search);
  return std::move(search.found);
}

std::string_view file_name(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
}

std::vector<Dl_info> callers() {
  constexpr size_t kMostFrames = 64;
  std::vector<Dl_info> found;
  found.reserve(kMostFrames);  // Nothing may throw through the unwinder.
  _Unwind_Backtrace(
      [](_Unwind_Context* frame, void* argument) {
        auto& list = *static_cast<std::vector<Dl_info>*>(argument);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the return address of a last call is past its function.
        const auto* call = reinterpret_cast<const void*>(_Unwind_GetIP(frame) - 1);
        if (Dl_info place{}; dladdr(call, &place) != 0) list.push_back(place);
        return list.size() < kMostFrames ? _URC_NO_REASON : _URC_END_OF_STACK;
      },
      &found);
  return found;
}

bool exports(const Dl_info& library, const char* symbol) {
  void* handle = dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  if (!handle) return false;
  const void* address = dlsym(handle, symbol);
  dlclose(handle);
  Dl_info owner{};
  return address && dladdr(address, &owner) != 0 && owner.dli_fbase == library.dli_fbase;
}

}  // namespace paneless
