add_library(certlat_formats STATIC
  brackets.cpp cells.cpp delimited.cpp encoding.cpp expression.cpp expression_parser.cpp
  input_error.cpp plain_integers.cpp preamble.cpp reader.cpp source.cpp text.cpp writer.cpp)
certlat_configure(certlat_formats)
target_link_libraries(certlat_formats PUBLIC certlat_core)
