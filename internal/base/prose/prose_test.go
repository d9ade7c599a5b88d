package prose

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFormulasAreGuardedAndComeBack(t *testing.T) {
	for _, formula := range []string{"=1+1", "+1", "@a", "-", "-1.5", "-1-1", `"=1"`, "'=1", "'-5", `'"@a`} {
		assert.Equal(t, "'"+formula, Inert(formula))
		assert.Equal(t, formula, string(Unguarded([]byte(Inert(formula)))))
	}
	for _, harmless := range []string{"", "-5", "a=1", "'", `"`, "'tis", `"a"`} {
		assert.Equal(t, harmless, Inert(harmless))
		assert.Equal(t, harmless, string(Unguarded([]byte(harmless))))
	}
}
