// A server inside this process: `certlat::Client client(certlat::embedded_server());`
#pragma once

#include <memory>

namespace certlat {

class Transport;

/// Runs certlatd's jobs on their callers' threads, with no network. Only the machine's memory
/// limits them. All of its jobs share `threads` threads; 0 means one for each processor.
std::shared_ptr<Transport> embedded_server(int threads = 0);

}  // namespace certlat
