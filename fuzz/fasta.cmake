target_sources(fuzz PRIVATE ../cli/motif/sequences.cpp)
