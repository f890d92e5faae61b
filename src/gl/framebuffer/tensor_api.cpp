// What the Python package calls to read a frame into a tensor. It is no extension: python/paneless/_driver.py
// is its only client, and declares the same structures. It neither reads the pixel store nor records a GL
// error.
#include "gl/api/api_table.h"
#include "gl/framebuffer/buffers.h"
#include "gpu/external/cuda.h"
#include "gpu/external/tensor.h"

namespace paneless::gl {
struct TensorRequest;
}
extern "C" void glReadTensor1PANELESS(paneless::gl::TensorRequest* request);

namespace paneless::gl {

using TensorHandle = std::shared_ptr<gpu::Tensor>;

struct TensorOutcome {
  // NOLINTNEXTLINE(performance-enum-size): ctypes has it as an int.
  enum class Status : int32_t { not_run, done, bad_argument, failed };

  Status status;
  char message[508];
};

// These need no context.
struct TensorFunctions {
  void (*release)(TensorHandle* tensor);
  // `stream` is as Python's `__dlpack__` takes it. Null on failure.
  void* (*lend)(const TensorHandle* tensor, intptr_t stream, int32_t versioned, TensorOutcome* outcome);
  void (*destroy_capsule)(void* capsule);
};

struct TensorRequest {
  gpu::Rect area;
  GLenum format;
  GLenum type;
  gpu::dlpack::DeviceType device_type;  // 0 for the device's default. Set by the call, as the next is.
  int32_t device_id;
  int32_t slots;  // 0 for one frame.
  int32_t slot;
  TensorHandle* tensor;  // The batch to fill; or null, and then set by the call.
  const TensorFunctions* functions;
  TensorOutcome outcome;
};

namespace {

using Status = TensorOutcome::Status;
using gpu::dlpack::DeviceType;

[[gnu::format(printf, 3, 4)]] Failure refuse(TensorOutcome& outcome, Status status, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(outcome.message, sizeof outcome.message, format, arguments);
  va_end(arguments);
  outcome.status = status;
  return {};
}

void* lend_tensor(const TensorHandle* tensor, intptr_t stream, int32_t versioned,
                  TensorOutcome* outcome) noexcept {
  constexpr intptr_t kNoOrder = -1;
  try {
    if (stream != kNoOrder) (*tensor)->order_before(reinterpret_cast<void*>(stream));
    return gpu::dlpack::lend({*tensor, &(*tensor)->array()}, versioned);
  } catch (const std::exception& error) {
    return refuse(*outcome, Status::failed, "%s", error.what());
  }
}

constexpr TensorFunctions kFunctions{[](TensorHandle* tensor) { delete tensor; }, lend_tensor,
                                     gpu::dlpack::destroy_capsule};

// Unlike glReadPixels, this takes any samples, any API's formats, and no pixel outside the framebuffer.
std::optional<gpu::Region> source_of(Context& gl, const gpu::Rect& area, PixelKind kind,
                                     TensorOutcome& outcome) {
  const Buffers buffers(gl, Side::read);
  if (buffers.status != GL_FRAMEBUFFER_COMPLETE)
    return refuse(outcome, Status::failed, "the read framebuffer is incomplete: %s", buffers.problem());
  const StoredImage* image = kind == PixelKind::depth ? &buffers.images[kDepthPoint] : buffers.read_image();
  if (!image || !image->format || !image->picture.image) {
    return refuse(outcome, Status::failed, "the read framebuffer has no %s to read",
                  kind == PixelKind::depth ? "depth buffer" : "colour buffer");
  }
  if ((kind == PixelKind::integer) != (kind_of(image->format->info()) == PixelKind::integer)) {
    return refuse(
        outcome, Status::bad_argument, "the read buffer holds %s",
        kind == PixelKind::integer ? "no integers" : "integers, which need the dtype int32 or uint32");
  }
  if (area.empty() || intersect(area, gpu::Rect::of(image->extent)) != area) {
    return refuse(outcome, Status::bad_argument,
                  "%d x %d pixels at (%d, %d) are no part of a buffer of %u x %u", area.width, area.height,
                  area.x, area.y, image->extent.width, image->extent.height);
  }
  return gpu::Region::of(image->picture, area);
}

bool check_batch(Context& gl, const gpu::Tensor& batch, const gpu::TensorDesc& frame,
                 TensorOutcome& outcome) {
  const gpu::TensorDesc& first = batch.desc();
  if (first.extent != frame.extent || !same_layout(first.pixel, frame.pixel) || first.slots != frame.slots ||
      first.is_on_cuda != frame.is_on_cuda) {
    return refuse(
        outcome, Status::bad_argument,
        "the batch has frames of %u x %u, and all need the size, format, dtype and device of its first",
        first.extent.width, first.extent.height);
  }
  return batch.can_be_filled_by(gl.device()) ||
         refuse(outcome, Status::bad_argument, "the batch is on another GPU");
}

bool read_tensor(Context& gl, TensorRequest& request) {
  TensorOutcome& outcome = request.outcome;
  if (gl.is_lost()) return refuse(outcome, Status::failed, "the context is lost");
  if (request.slots < 0 || request.slot < 0 || request.slot >= std::max(request.slots, 1))
    return refuse(outcome, Status::bad_argument, "a batch of %d has no slot %d", request.slots, request.slot);
  const gpu::FormatInfo pixel = client_layout(request.format, request.type);
  const auto source = source_of(gl, request.area, kind_of(pixel), outcome);
  if (!source) return false;
  const bool is_on_cuda = request.device_type == DeviceType{}
                              ? gl.device().adapter().properties().vendorID == gpu::cuda::kVendor
                              : request.device_type == DeviceType::cuda;
  const gpu::TensorDesc desc{pixel, source->extent, static_cast<uint32_t>(request.slots), is_on_cuda};
  if (request.tensor && !check_batch(gl, **request.tensor, desc, outcome)) return false;

  const TensorHandle tensor =
      request.tensor ? *request.tensor : std::make_shared<gpu::Tensor>(gl.stream(), desc);
  tensor->fill(gl.stream(), *source, request.slot);
  if (!request.tensor) request.tensor = new TensorHandle(tensor);
  request.device_type = tensor->array().device_type;
  request.device_id = tensor->array().device_id;
  request.functions = &kFunctions;
  return true;
}

void ReadTensor1PANELESS(Context& gl, TensorRequest* request) {
  try {
    if (read_tensor(gl, *request)) request->outcome.status = Status::done;
  } catch (const gpu::cuda::Error& error) {
    refuse(request->outcome, Status::failed, "%s. With device=\"cpu\" the frame goes to the host",
           error.what());
  } catch (const std::exception& error) {
    refuse(request->outcome, Status::failed, "cannot read the frame: %s", error.what());
    throw;  // The context must hear of a lost device.
  }
}

// The number in the name goes up with each change to the structures.
constexpr EntryPoint kEntryPoints[] = {GL_DRAW_ENTRY(ReadTensor1PANELESS, always)};

}  // namespace

constinit const ApiTable kTensorApi{kEntryPoints};

}  // namespace paneless::gl
