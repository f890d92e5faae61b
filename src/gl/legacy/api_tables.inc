// The API tables of legacy/.
#include "gl/legacy/pixels/api_tables.inc"
PANELESS_API_TABLE(kAttributeStackApi)
PANELESS_API_TABLE(kBlockApi)
PANELESS_API_TABLE(kConventionalAttributeApi)
PANELESS_API_TABLE(kRenderModeApi)
PANELESS_API_TABLE(kEvaluatorApi)
PANELESS_API_TABLE(kListApi)
PANELESS_API_TABLE(kOldNameApi)
