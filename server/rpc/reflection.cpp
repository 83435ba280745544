#include "server/rpc/reflection.h"

#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/descriptor_database.h>

#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "grpc/reflection/v1/reflection.pb.h"
#include "proto/rpc.h"

namespace certlat::server {
namespace {

namespace wire = grpc::reflection::v1;
using google::protobuf::FileDescriptorProto;

/// A FileDescriptorSet of the services, with their comments, which the build makes.
constexpr unsigned char kDescriptorSet[] = {
#include "descriptor_set.inc"
};

class Descriptors {
 public:
  Descriptors() {
    google::protobuf::FileDescriptorSet set;
    set.ParseFromArray(kDescriptorSet, sizeof kDescriptorSet);
    for (const FileDescriptorProto& file : set.file()) database_.Add(file);
  }

  /// Adds the file that `request` names, and all that it imports. False if there is none.
  bool find(const wire::ServerReflectionRequest& request, wire::FileDescriptorResponse& files) {
    const std::lock_guard lock(mutex_);
    FileDescriptorProto file;
    if (!database_.FindFileByName(request.file_by_filename(), &file) &&
        !database_.FindFileContainingSymbol(request.file_containing_symbol(), &file)) {
      return false;
    }
    std::set<std::string> seen;
    for (std::vector pending{file.name()}; !pending.empty();) {
      database_.FindFileByName(pending.back(), &file);
      pending.pop_back();
      files.add_file_descriptor_proto(file.SerializeAsString());
      for (const std::string& import : file.dependency()) {
        if (seen.insert(import).second) pending.push_back(import);
      }
    }
    return true;
  }

 private:
  std::mutex mutex_;
  google::protobuf::SimpleDescriptorDatabase database_;
};

}  // namespace

bool is_reflection_method(std::string_view method) {
  // The two versions have the same messages.
  return method == "/grpc.reflection.v1.ServerReflection/ServerReflectionInfo" ||
         method == "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo";
}

std::optional<grpc::ByteBuffer> reflect(grpc::ByteBuffer& request_bytes) {
  static Descriptors descriptors;
  wire::ServerReflectionResponse response;
  wire::ServerReflectionRequest& request = *response.mutable_original_request();
  if (!proto::parse(request_bytes, request)) return std::nullopt;
  response.set_valid_host(request.host());
  if (request.has_list_services()) {
    for (const char* name : {proto::kServiceName, "grpc.health.v1.Health"}) {
      response.mutable_list_services_response()->add_service()->set_name(name);
    }
  } else if (request.has_all_extension_numbers_of_type()) {
    response.mutable_all_extension_numbers_response()->set_base_type_name(
        request.all_extension_numbers_of_type());
  } else if (!descriptors.find(request, *response.mutable_file_descriptor_response())) {
    response.mutable_error_response()->set_error_code(grpc::NOT_FOUND);
    response.mutable_error_response()->set_error_message("no such file or symbol");
  }
  return proto::serialize(response);
}

}  // namespace certlat::server
