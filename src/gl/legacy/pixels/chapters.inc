// The chapters of legacy/pixels/.
PANELESS_CHAPTER(kPixelTransferChapter)
PANELESS_CHAPTER(kRasterPositionChapter)
PANELESS_CHAPTER(kRectangleChapter)
PANELESS_CHAPTER(kVestigeChapter)
