// The API tables of legacy/pixels/.
PANELESS_API_TABLE(kPixelTransferApi)
PANELESS_API_TABLE(kRasterPositionApi)
PANELESS_API_TABLE(kRectangleApi)
PANELESS_API_TABLE(kVestigeApi)
