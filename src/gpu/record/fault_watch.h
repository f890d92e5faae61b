// Lavapipe copies its fragment state at each change, and holds the copies until the pass has run. Where
// malloc gives that memory back each time, the page faults cost more than ending the pass often would.
// Elsewhere a long pass is faster. So the faults are counted. They are those of the process, as the heap is.
// Thread-safe.
#pragma once

#include <cstdint>

namespace paneless::gpu {

// How many changes a pass should have at most.
uint32_t most_fragment_changes();
// At each submission, with those of its passes.
void count_fragment_changes(uint32_t changes);

}  // namespace paneless::gpu
