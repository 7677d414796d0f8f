target_sources(fuzz PRIVATE ../cli/index/source_records.cpp ../cli/index/source_stamp.cpp ../cli/index/writer_sink.cpp)
