certlat_test(proto_test SOURCES conversions_test.cpp LIBRARIES certlat_proto)
