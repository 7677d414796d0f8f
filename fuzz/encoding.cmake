target_sources(fuzz PRIVATE ../cli/replace/text_writer.cpp)
