# Stage binaries are static, so that they run on any node of a cluster.
export CGO_ENABLED := 0

PROGRAMS := ./drivers/coterie ./mappers/... ./reducers/...
LDFLAGS  := -s -w

.PHONY: build test clean

build:
	go build -ldflags '$(LDFLAGS)' -o bin/ $(PROGRAMS)

test: build
	COTERIE_BIN='$(CURDIR)/bin' go test -count=1 ./...

# Needs Debian's wordnet-base and wordnet-sense-index.
.PHONY: wordnet
wordnet:
	cd wordnet-data && go run generate.go

clean:
	rm -rf bin dist
