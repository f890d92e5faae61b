// Every chapter of the API.

// buffer/, vertex/, draw/, external/, state/ and the files beside this one
PANELESS_CHAPTER(kBlendChapter)
PANELESS_CHAPTER(kBufferBindingChapter)
PANELESS_CHAPTER(kBufferMappingChapter)
PANELESS_CHAPTER(kBufferStorageChapter)
PANELESS_CHAPTER(kDebugChapter)
PANELESS_CHAPTER(kDispatchChapter)
PANELESS_CHAPTER(kDrawChapter)
PANELESS_CHAPTER(kDrawTextureChapter)
PANELESS_CHAPTER(kExportChapter)
PANELESS_CHAPTER(kFeedbackChapter)
PANELESS_CHAPTER(kForecastChapter)
PANELESS_CHAPTER(kFragmentChapter)
PANELESS_CHAPTER(kGetChapter)
PANELESS_CHAPTER(kIndirectDrawChapter)
PANELESS_CHAPTER(kLimitsChapter)
PANELESS_CHAPTER(kMemoryObjectChapter)
PANELESS_CHAPTER(kPointChapter)
PANELESS_CHAPTER(kQueryChapter)
PANELESS_CHAPTER(kRasterChapter)
PANELESS_CHAPTER(kSemaphoreChapter)
PANELESS_CHAPTER(kSwitchChapter)
PANELESS_CHAPTER(kSyncChapter)
PANELESS_CHAPTER(kVertexArrayChapter)
PANELESS_CHAPTER(kVertexAttribChapter)
PANELESS_CHAPTER(kViewportChapter)

// fixed/
PANELESS_CHAPTER(kClientArrayChapter)
PANELESS_CHAPTER(kEnvironmentChapter)
PANELESS_CHAPTER(kFixedRasterChapter)
PANELESS_CHAPTER(kLightingChapter)
PANELESS_CHAPTER(kTexGenChapter)
PANELESS_CHAPTER(kTransformChapter)

#include "gl/framebuffer/chapters.inc"
#include "gl/legacy/chapters.inc"
#include "gl/program/chapters.inc"
#include "gl/texture/chapters.inc"
