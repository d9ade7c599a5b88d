# Stage binaries are static, so that they run on any node of a cluster.
export CGO_ENABLED := 0

PROGRAMS := ./drivers/coterie ./mappers/... ./reducers/...
LDFLAGS  := -s -w

.PHONY: build test clean

build:
	go build -ldflags '$(LDFLAGS)' -o bin/ $(PROGRAMS)

test: build
	COTERIE_BIN='$(CURDIR)/bin' go test -count=1 ./...

# $(call on-hadoop,OPTIONS OF with-hadoop) runs the tests of ./hadoop beside a cluster of their own.
on-hadoop = COTERIE_BIN='$(CURDIR)/bin' go test ./hadoop -tags hadoop -count=1 -parallel 3 -timeout 90m \
	-exec "'$(CURDIR)/scripts/with-hadoop' $(1)"

# Need Linux, a JDK of Java 17 and Maven; the full matrix also MIT Kerberos (docs/hadoop.md).
.PHONY: test-hadoop test-hadoop-full
test-hadoop: build
	$(call on-hadoop,2) -short
	$(call on-hadoop,3 --ha) -short -run 'Contract|Cora|DistanceLoop|Failover'

test-hadoop-full: build
	$(call on-hadoop,2)
	$(call on-hadoop,3)
	$(call on-hadoop,2 --ha) -run 'StoreContract|Failover'
	$(call on-hadoop,3 --ha) -run 'StoreContract|Failover'
	$(call on-hadoop,2 --kerberos) -run 'Kerberos|StoreContract|EngineContract/map-only'
	$(call on-hadoop,3 --kerberos) -run 'Kerberos|StoreContract|EngineContract/map-only'

# Needs Debian's wordnet-base and wordnet-sense-index.
.PHONY: wordnet
wordnet:
	cd wordnet-data && go run generate.go

clean:
	rm -rf bin dist
