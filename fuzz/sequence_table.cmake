target_sources(fuzz PRIVATE ../cli/motif/sequence_table.cpp)
