// The API tables of this folder. See gl/api/api_tables.inc.
PANELESS_API_TABLE(kIntrospectionApi)
PANELESS_API_TABLE(kLinkInputApi)
PANELESS_API_TABLE(kPipelineApi)
PANELESS_API_TABLE(kProgramApi)
PANELESS_API_TABLE(kShaderApi)
PANELESS_API_TABLE(kSpirvApi)
PANELESS_API_TABLE(kSubroutineApi)
PANELESS_API_TABLE(kUniformApi)
