//go:build hadoop

package hadoop_test

import (
	"archive/zip"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/hadoop/clustertest"
)

func TestHelperJarIsBuiltFromItsSource(t *testing.T) {
	t.Parallel()
	if !strings.Contains(clustertest.Hadoop(t, "hadoop", "classpath"), "hadoop-common-2.") {
		t.Skip("the jar is compiled against Hadoop 2")
	}
	checksums := func(jar string) map[string]uint32 {
		archive, err := zip.OpenReader(jar)
		require.NoError(t, err)
		sums := map[string]uint32{}
		for _, file := range archive.File {
			sums[file.Name] = file.CRC32
		}
		require.NoError(t, archive.Close())
		return sums
	}
	fresh := filepath.Join(t.TempDir(), "coterie.jar")
	clustertest.Hadoop(t, "java/build", fresh)
	assert.Equal(t, checksums(fresh), checksums("java/coterie.jar"), "run go generate ./hadoop")
}
