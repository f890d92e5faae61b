// The chapters of legacy/pixels/.
PANELESS_CHAPTER(kPixelTransferChapter)
PANELESS_CHAPTER(kVestigeChapter)
