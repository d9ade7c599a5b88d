package browser

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/coterie-graph/coterie/internal/testkit"
)

// Without this, a page could pass for quiet because nobody was listening.
func TestANoisyPageIsHeard(t *testing.T) {
	page := Open(t, testkit.File(t, "noisy.html", `<img src="absent.png"><script>console.warn(1); throw new Error("oops")</script>`))
	heard := strings.Join(page.Complaints(), "\n")
	for _, complaint := range []string{"console.warn", "oops", "asked for file:"} {
		assert.Contains(t, heard, complaint)
	}
	t.Cleanup(func() { page.Complaints() }) // the failed request may be logged late
}
