package wordnet

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coterie-graph/coterie/internal/testkit"
	"github.com/coterie-graph/coterie/wordnet-data/internal/table"
)

func TestTableIsWhatTheGeneratorBuilds(t *testing.T) {
	built, err := table.Build(os.DirFS(testkit.WordNet(t)))
	require.NoError(t, err)
	assert.True(t, string(built.Encode()) == nouns, "nouns.bin is out of date; run `make wordnet`")
}

func TestDamagedTableIsRefused(t *testing.T) {
	for _, file := range []string{"", nouns[1:], nouns[:25], nouns[:len(nouns)-1]} {
		_, err := table.Decode(file)
		assert.Error(t, err)
	}
}

func TestLoadUnpacksNothing(t *testing.T) {
	assert.Less(t, testing.AllocsPerRun(10, func() { Load() }), 10.0)
}

func TestDog(t *testing.T) {
	taxonomy := Load()
	senses := taxonomy.Senses("dog")
	require.Len(t, senses, 7)
	assert.Equal(t, 42, senses[0].Count)
	assert.Equal(t, "frump", taxonomy.Name(senses[1].Synset))

	var parents []string
	for _, parent := range taxonomy.Parents(senses[0].Synset) {
		parents = append(parents, taxonomy.Name(parent))
	}
	assert.Equal(t, []string{"canine", "domestic animal"}, parents)
	assert.Nil(t, taxonomy.Senses("quickly"))
	assert.Equal(t, []string{"ax", "axis"}, taxonomy.Exceptions("axes"))
	assert.Nil(t, taxonomy.Exceptions("dogs"))
}

func TestEverySynsetHangsFromTheRoot(t *testing.T) {
	taxonomy := Load()
	require.Equal(t, 82115, taxonomy.Len())
	require.Equal(t, "entity", taxonomy.Name(Root))
	require.Zero(t, taxonomy.IC(Root))

	reached := map[Synset]bool{Root: true}
	for queue := []Synset{Root}; len(queue) > 0; queue = queue[1:] {
		for _, child := range taxonomy.Children(queue[0]) {
			if taxonomy.IC(child) <= taxonomy.IC(queue[0]) {
				t.Fatalf("%q tells no more than its parent", taxonomy.Name(child))
			}
			if !reached[child] {
				reached[child], queue = true, append(queue, child)
			}
		}
	}
	assert.Equal(t, taxonomy.Len(), len(reached))
}

func TestRootCountsEveryUseOnce(t *testing.T) {
	taxonomy := Load()
	total := taxonomy.Len()
	for lemma := range taxonomy.Lemmas() {
		for _, sense := range taxonomy.Senses(lemma) {
			total += sense.Count
		}
	}
	assert.Equal(t, total, taxonomy.table.Counts.At(int(Root)))
}
