add_library(certlat_fields STATIC
  fixed_point_row.cpp ideal.cpp maximal_order.cpp module.cpp number_field.cpp order.cpp
  roots.cpp t2_form.cpp)
certlat_configure(certlat_fields)
target_link_libraries(certlat_fields PUBLIC certlat_oracles PRIVATE pari)
