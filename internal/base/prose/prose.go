// Package prose words numbers and users' text for people.
package prose

import (
	"fmt"
	"strings"
)

// Count returns "1 node" or "2 nodes".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if stem, ok := strings.CutSuffix(noun, "y"); ok {
		noun = stem + "ie"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// opensFormula looks past quotes, which a spreadsheet takes off a cell first, and past
// apostrophes, so that a text which has its own gets one more and Unguarded can tell.
func opensFormula(text string) bool {
	bare := strings.TrimLeft(text, `"'`)
	return bare != "" && strings.Contains("=+-@", bare[:1])
}

// Inert puts an apostrophe before a text that a spreadsheet would run as a formula. A negative
// whole number is harmless, and stays.
func Inert(text string) string {
	if !opensFormula(text) || len(text) > 1 && text[0] == '-' && strings.Trim(text[1:], "0123456789") == "" {
		return text
	}
	return "'" + text
}

// Unguarded undoes Inert.
func Unguarded(cell []byte) []byte {
	if len(cell) > 0 && cell[0] == '\'' && opensFormula(string(cell)) {
		return cell[1:]
	}
	return cell
}
