package hadoop

import (
	_ "embed"
	"os"
	"path/filepath"
)

// helperJar holds the three classes of java/coterie, which every job takes along.
//
//go:generate ../scripts/with-hadoop java/build
//go:embed java/coterie.jar
var helperJar []byte

const helperName = "coterie.jar"

// writeHelper puts the jar in a local folder, and returns its path.
func writeHelper(folder string) (string, error) {
	file := filepath.Join(folder, helperName)
	return file, os.WriteFile(file, helperJar, 0o666)
}
