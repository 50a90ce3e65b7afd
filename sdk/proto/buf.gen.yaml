# Read by `make proto`, from the repository's root.
version: v2
inputs:
  - directory: sdk/proto
plugins:
  - local: [go, tool, -modfile=tools/proto.mod, protoc-gen-go]
    out: sdk/proto
    opt: paths=source_relative
  - local: [go, tool, -modfile=tools/proto.mod, protoc-gen-go-grpc]
    out: sdk/proto
    opt: paths=source_relative
