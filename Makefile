# Static binaries start fastest, and need no library inside the sandbox.
export CGO_ENABLED := 0

PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
# The peers of `make bench` come from Debian's packages.
PYTHON ?= /usr/bin/python3
# ./... passes over testdata, where the tests' plugins are.
SOURCES := ./... $(addprefix ./host/cmd/srgm/testdata/,rogue module slow explorer caller)

.PHONY: build demo test lint proto api install uninstall dist bench evaluate clean

build: ## build the host and its plugins into bin/
	GOBIN="$(CURDIR)/bin" go install -ldflags='-s -w' ./...

demo: build ## build everything and check the example release, which is not ready: that is status 1
	bin/srgm check examples/release.csv --config examples/configs/release.yaml || [ $$? = 1 ]

test: ## run every test, and say which were skipped
	tools/test.sh

lint: ## type-check and lint all code, tests too
	go vet $(SOURCES)
	GOOS=wasip1 GOARCH=wasm go vet ./host/cmd/srgm/testdata/module
	GOOS=windows go vet ./host/internal/cli ./host/internal/plugin/sandbox
	go tool -modfile=tools/lint.mod golangci-lint run $(SOURCES)

proto: ## regenerate the Go code from plugin.proto
	go tool -modfile=tools/proto.mod buf generate --template sdk/proto/buf.gen.yaml
	# WebAssembly plugins link no gRPC.
	f=sdk/proto/srgmv1/plugin_grpc.pb.go; { printf '//go:build !wasip1\n\n'; cat $$f; } >$$f.new && mv $$f.new $$f

api: ## record additions to the frozen API in api/v1.txt
	go test ./api -update

install: build ## copy the programs to PREFIX/bin
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	install -m 755 bin/srgm $(addprefix bin/srgm-plugin-,$(notdir $(wildcard plugins/*))) "$(DESTDIR)$(PREFIX)/bin"

uninstall:
	cd "$(DESTDIR)$(PREFIX)/bin" && rm -f srgm $(addprefix srgm-plugin-,$(notdir $(wildcard plugins/*)))

dist: ## archives, .deb and checksums in dist/; with PLUGIN=NAME, of that plugin alone
	PLATFORMS="$(PLATFORMS)" tools/dist.sh $(PLUGIN)

bench: build ## time whole commands beside their peers; ONLY=theil runs one
	$(PYTHON) bench/speed.py $(ONLY)

evaluate: build ## score the forecasts on real and simulated histories
	$(PYTHON) bench/forecasts.py

clean:
	rm -rf bin dist
