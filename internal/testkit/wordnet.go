package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// WordNet returns the folder where Debian installs WordNet's database.
func WordNet(t testing.TB) string {
	t.Helper()
	const folder = "/usr/share/wordnet"
	for _, name := range []string{"data.noun", "index.sense"} {
		if _, err := os.Stat(filepath.Join(folder, name)); err != nil {
			Missing(t, "WordNet's database: install Debian's wordnet-base and wordnet-sense-index")
		}
	}
	return folder
}
