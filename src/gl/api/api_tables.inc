// Every table of the API.

// buffer/, vertex/, draw/, external/, state/ and the files beside this one
PANELESS_API_TABLE(kBlendApi)
PANELESS_API_TABLE(kBufferBindingApi)
PANELESS_API_TABLE(kBufferMappingApi)
PANELESS_API_TABLE(kBufferStorageApi)
PANELESS_API_TABLE(kDebugApi)
PANELESS_API_TABLE(kDispatchApi)
PANELESS_API_TABLE(kDrawApi)
PANELESS_API_TABLE(kDrawTextureApi)
PANELESS_API_TABLE(kExportApi)
PANELESS_API_TABLE(kFeedbackApi)
PANELESS_API_TABLE(kForecastApi)
PANELESS_API_TABLE(kFragmentApi)
PANELESS_API_TABLE(kGetApi)
PANELESS_API_TABLE(kIndirectDrawApi)
PANELESS_API_TABLE(kLimitsApi)
PANELESS_API_TABLE(kMemoryObjectApi)
PANELESS_API_TABLE(kPointApi)
PANELESS_API_TABLE(kQueryApi)
PANELESS_API_TABLE(kRasterApi)
PANELESS_API_TABLE(kSemaphoreApi)
PANELESS_API_TABLE(kSwitchApi)
PANELESS_API_TABLE(kSyncApi)
PANELESS_API_TABLE(kVertexArrayApi)
PANELESS_API_TABLE(kVertexAttribApi)
PANELESS_API_TABLE(kViewportApi)

// fixed/
PANELESS_API_TABLE(kClientArrayApi)
PANELESS_API_TABLE(kEnvironmentApi)
PANELESS_API_TABLE(kFixedRasterApi)
PANELESS_API_TABLE(kLightingApi)
PANELESS_API_TABLE(kTexGenApi)
PANELESS_API_TABLE(kTransformApi)

#include "gl/framebuffer/api_tables.inc"
#include "gl/legacy/api_tables.inc"
#include "gl/program/api_tables.inc"
#include "gl/texture/api_tables.inc"
