//go:build ignore

// This program rebuilds nouns.bin; `make wordnet` runs it. Its build tag keeps it out of
// `go install ./...`.
package main

import (
	"flag"
	"log"
	"os"

	"github.com/coterie-graph/coterie/wordnet-data/internal/table"
)

func main() {
	source := flag.String("from", "/usr/share/wordnet", "the `folder` of WordNet 3.0's database")
	output := flag.String("o", "nouns.bin", "the `file` to write")
	flag.Parse()
	log.SetFlags(0)

	nouns, err := table.Build(os.DirFS(*source))
	if err != nil {
		log.Fatalf("%s: %v\nInstall Debian's wordnet-base and wordnet-sense-index.", *source, err)
	}
	if err := os.WriteFile(*output, nouns.Encode(), 0o666); err != nil {
		log.Fatal(err)
	}
}
