#include "gpu/record/fault_watch.h"

#include <sys/mman.h>

#include "support/test.h"

namespace paneless::test {
namespace {

constexpr uint32_t kChanges = 1000;

void submit(uint32_t faults_per_change) {
  for (uint32_t i = 0; i < faults_per_change * kChanges; ++i) {
    void* page = mmap(nullptr, 1, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *static_cast<volatile char*>(page) = 1;
    munmap(page, 1);
  }
  gpu::count_fragment_changes(kChanges);
}

bool passes_are_short() {
  return gpu::most_fragment_changes() < kChanges;
}

TEST_CASE("passes are short for a while if page faults keep coming") {
  for (const uint32_t faults : {8, 8, 0, 0, 0, 0, 0, 0, 0, 0}) {
    submit(faults);
    CHECK(!passes_are_short());
  }

  const int batches_in_frame = GENERATE(1, 3);
  for (int batch = 0; batch < 8 * batches_in_frame; ++batch) submit(batch % batches_in_frame == 0 ? 8 : 0);
  CHECK(passes_are_short());

  for (int batch = 0; batch < 300; ++batch) submit(0);
  CHECK(!passes_are_short());
}

}  // namespace
}  // namespace paneless::test
